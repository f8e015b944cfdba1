# pkg-config, find_package, the manual and the Debian package.

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/vkmetal)
install(EXPORT vkmetal NAMESPACE vkmetal:: FILE vkmetal-targets.cmake DESTINATION ${config_folder})
write_basic_package_version_file(package/vkmetal-config-version.cmake
    COMPATIBILITY SameMajorVersion)
install(FILES cmake/vkmetal-config.cmake ${PROJECT_BINARY_DIR}/package/vkmetal-config-version.cmake
    DESTINATION ${config_folder})

file(RELATIVE_PATH pc_to_prefix /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
list(JOIN VKMETAL_OBJC_FLAGS " " pc_objcflags)
if(APPLE)
    set(pc_cflags "")
    set(pc_libs "-framework Metal -framework IOSurface -framework CoreVideo")
    string(APPEND pc_libs " -framework CoreFoundation -framework Foundation -lobjc")
else()
    set(pc_cflags "-I\${includedir}/vkmetal/apple")
    string(APPEND pc_objcflags " -idirafter\${includedir}/vkmetal/apple-case")
    set(pc_libs "-lhostmetal -lobjc -lBlocksRuntime")
endif()
configure_file(cmake/vkmetal.pc.in package/vkmetal.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/vkmetal.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES README.md LICENSE TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC)

# These names would clash with those of a project that includes ours.
if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

add_custom_target(product DEPENDS vkmetal_cli $<TARGET_NAME_IF_EXISTS:vkmetal_conformance>)
add_custom_target(uninstall VERBATIM COMMAND ${CMAKE_COMMAND}
    -DMANIFEST=${PROJECT_BINARY_DIR}/install_manifest.txt -P ${CMAKE_CURRENT_LIST_DIR}/Uninstall.cmake)

if(NOT APPLE)
    set(CPACK_GENERATOR DEB)
    set(CPACK_PACKAGE_CONTACT "The vkmetal developers" CACHE STRING "The package's maintainer")
    set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Vulkan layer that provides the Metal interop extensions")
    set(CPACK_PACKAGE_DESCRIPTION "${PROJECT_DESCRIPTION}.
The Metal objects come from hostmetal, a runtime on host memory.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION devel)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    # CPack can write these two, but warns of the layer, which is a plug-in and has no soname.
    set(control ${PROJECT_BINARY_DIR}/package)
    set(shlibs "")
    foreach(library hostmetal vkmetal)
        get_target_property(soversion ${library} SOVERSION)
        string(APPEND shlibs "lib${library} ${soversion} vkmetal (>= ${PROJECT_VERSION})\n")
    endforeach()
    file(CONFIGURE OUTPUT ${control}/shlibs CONTENT "${shlibs}")
    file(CONFIGURE OUTPUT ${control}/triggers CONTENT "activate-noawait ldconfig\n")
    set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/shlibs ${control}/triggers)
    set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
    set(objc_package gobjc)
    if(VKMETAL_OBJC_LIBRARY MATCHES "/gcc/[^/]+/([0-9]+)/")
        set(objc_package libobjc-${CMAKE_MATCH_1}-dev)
    endif()
    # A driver to run programs, the library that their exceptions load, and the libraries that the
    # pkg-config file names to build them.
    string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS "mesa-vulkan-drivers | vulkan-icd" libstdc++6
        libvulkan-dev ${objc_package} libblocksruntime-dev)
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "clang, vulkan-validationlayers")
    # CPack's own manifest would replace the one that `uninstall` reads.
    set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};vkmetal;Unspecified;/")
    include(CPack)
endif()
