# The layer's manifest. It names the library by a relative path, so a prefix can move.

file(RELATIVE_PATH library_folder /${VKMETAL_LAYER_FOLDER} /${CMAKE_INSTALL_LIBDIR})
file(STRINGS ${Vulkan_INCLUDE_DIR}/vulkan/vulkan_metal.h metal_objects_version
    REGEX "define VK_EXT_METAL_OBJECTS_SPEC_VERSION")
string(REGEX MATCH "[0-9]+$" metal_objects_version "${metal_objects_version}")
string(STRIP "${VKMETAL_SETTINGS_JSON}" settings)
string(REPLACE "\n" "\n            " settings "${settings}")

configure_file(${CMAKE_CURRENT_LIST_DIR}/VkLayer_vkmetal.json.in manifest.in @ONLY)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/${VKMETAL_MANIFEST}
    INPUT ${PROJECT_BINARY_DIR}/manifest.in)
install(FILES ${PROJECT_BINARY_DIR}/${VKMETAL_MANIFEST} DESTINATION ${VKMETAL_LAYER_FOLDER})
