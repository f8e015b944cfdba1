file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(vkmetal SHARED ${sources})
target_include_directories(vkmetal PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(vkmetal PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(vkmetal PRIVATE Vulkan::Headers ${CMAKE_DL_LIBS})

if(APPLE)
    target_link_libraries(vkmetal PUBLIC "-framework Metal" "-framework IOSurface"
        "-framework CoreFoundation" "-framework Foundation" objc)
    # Without Core Graphics a command-line program has no default device.
    target_link_options(vkmetal PRIVATE LINKER:-needed_framework,CoreGraphics
        LINKER:-needed_framework,Foundation)
else()
    target_link_libraries(vkmetal PUBLIC hostmetal)
    # MoltenVK's headers, which only Linux gets, convert formats by the layer's table.
    target_sources(vkmetal PRIVATE linux/moltenvk_formats.c ../layer/core/format.c)
    target_include_directories(vkmetal PRIVATE ../layer)
    # Metal may hold the bridge's blocks after the layer has been unloaded.
    target_link_options(vkmetal PRIVATE LINKER:-z,nodelete)
endif()

install(TARGETS vkmetal EXPORT vkmetal)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/vkmetal TYPE INCLUDE)
