if(APPLE)
    return()
endif()

execute_process(COMMAND ${CMAKE_C_COMPILER} ${CMAKE_C_FLAGS} -print-file-name=libobjc.so
    OUTPUT_VARIABLE compiler_objc OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
cmake_path(GET compiler_objc PARENT_PATH compiler_folder)
find_library(VKMETAL_OBJC_LIBRARY NAMES objc libobjc.so.4 HINTS ${compiler_folder})
find_library(VKMETAL_BLOCKS_LIBRARY BlocksRuntime)
if(NOT VKMETAL_OBJC_LIBRARY OR NOT VKMETAL_BLOCKS_LIBRARY)
    message(FATAL_ERROR "hostmetal needs GCC's Objective-C runtime and the blocks runtime: "
        "install libobjc-12-dev and libblocksruntime-dev")
endif()

include(ObjectiveC.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c ${PROJECT_SOURCE_DIR}/src/picture/*.c)

# Tests that inject faults, and the fuzzers, link these objects directly.
add_library(hostmetal_objects OBJECT ${sources} ${PROJECT_SOURCE_DIR}/src/settings/home.c)
target_include_directories(hostmetal_objects PUBLIC . ${PROJECT_SOURCE_DIR}/include
    ${PROJECT_SOURCE_DIR}/include/apple)
target_link_libraries(hostmetal_objects PUBLIC ${VKMETAL_OBJC_LIBRARY} ${VKMETAL_BLOCKS_LIBRARY}
    Threads::Threads m ${CMAKE_DL_LIBS})

# A program's exception may pass through, and must release the locks on its way.
target_compile_options(hostmetal_objects PRIVATE -fexceptions)

# Methods are called through pointers whose receiver is `id`, which this check takes for a slip.
if(VKMETAL_SANITIZE MATCHES undefined AND CMAKE_C_COMPILER_ID MATCHES Clang)
    target_compile_options(hostmetal_objects PRIVATE -fno-sanitize=function)
endif()

add_library(hostmetal SHARED $<TARGET_OBJECTS:hostmetal_objects>)
if(VKMETAL_OBJC_COMPILER)
    vkmetal_compile_encodings(encodings)
    target_sources(hostmetal PRIVATE ${encodings})
endif()
target_include_directories(hostmetal INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include/apple>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/vkmetal/apple>)
target_link_libraries(hostmetal PUBLIC ${VKMETAL_OBJC_LIBRARY} ${VKMETAL_BLOCKS_LIBRARY}
    PRIVATE Threads::Threads m ${CMAKE_DL_LIBS})
# The runtime keeps pointers into the library for ever, and objects outlive the layer.
target_link_options(hostmetal PRIVATE LINKER:-z,nodelete LINKER:-z,start-stop-visibility=hidden)
set_target_properties(hostmetal PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

include(LetterCase.cmake)

install(TARGETS hostmetal EXPORT vkmetal)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/apple DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vkmetal)
