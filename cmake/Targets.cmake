# The targets that users name, alike in this build, through FetchContent and from find_package.

# Apart from the bridge, because the layer links the bridge and must not link the Vulkan loader.
add_library(vkmetal_client INTERFACE)
target_link_libraries(vkmetal_client INTERFACE vkmetal Vulkan::Vulkan)
target_compile_options(vkmetal_client INTERFACE
    "$<$<COMPILE_LANGUAGE:OBJC,OBJCXX>:${VKMETAL_OBJC_FLAGS}>")
if(NOT APPLE)
    # Here CMake gives a program that it links as Objective-C no run path.
    target_link_options(vkmetal_client INTERFACE
        "$<$<LINK_LANGUAGE:OBJC,OBJCXX>:LINKER:-rpath=$<TARGET_FILE_DIR:$<TARGET_NAME:vkmetal>>>")
endif()
install(TARGETS vkmetal_client EXPORT vkmetal)

set_target_properties(vkmetal PROPERTIES EXPORT_NAME bridge)
set_target_properties(vkmetal_client PROPERTIES EXPORT_NAME vkmetal)
set_target_properties(vkmetal_cli PROPERTIES EXPORT_NAME cli)
add_library(vkmetal::vkmetal ALIAS vkmetal_client)
add_executable(vkmetal::cli ALIAS vkmetal_cli)

# The command loads the layer at run time.
add_dependencies(vkmetal_cli vkmetal_layer)

if(NOT APPLE)
    foreach(library hostmetal vkmetal vkmetal_layer)
        target_link_options(${library} PRIVATE
            LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/linker-symbols.map)
    endforeach()
endif()
