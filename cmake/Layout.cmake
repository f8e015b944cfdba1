# The build tree has the shape of an install prefix, and every part finds the others by a relative
# path. So the same files work in the build tree, installed, and after the prefix has moved.

include(GNUInstallDirs)
foreach(folder BINDIR LIBDIR DATADIR INCLUDEDIR)
    if(IS_ABSOLUTE ${CMAKE_INSTALL_${folder}})
        file(RELATIVE_PATH CMAKE_INSTALL_${folder} ${CMAKE_INSTALL_PREFIX}
            ${CMAKE_INSTALL_${folder}})
    endif()
    if(CMAKE_INSTALL_${folder} MATCHES "^\\.\\.")
        message(FATAL_ERROR "CMAKE_INSTALL_${folder} must lie inside CMAKE_INSTALL_PREFIX")
    endif()
endforeach()

set(VKMETAL_LAYER_FOLDER ${CMAKE_INSTALL_DATADIR}/vulkan/explicit_layer.d)
set(VKMETAL_MANIFEST ${VKMETAL_LAYER_FOLDER}/VkLayer_vkmetal.json)
# Test-only layers put their manifests here, apart from the product's.
set(VKMETAL_TEST_LAYER_FOLDER ${PROJECT_BINARY_DIR}/tests/explicit_layer.d)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})

if(APPLE)
    set(origin @loader_path)
else()
    set(origin $ORIGIN)
endif()
file(RELATIVE_PATH bin_to_lib /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR})
list(APPEND CMAKE_INSTALL_RPATH ${origin} ${origin}/${bin_to_lib})
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
