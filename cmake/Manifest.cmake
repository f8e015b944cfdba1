# The layer's manifest. It names the library by a relative path, so a prefix can move. Its versions
# are those that the layer follows, whichever headers built it.

file(RELATIVE_PATH library_folder /${VKMETAL_LAYER_FOLDER} /${CMAKE_INSTALL_LIBDIR})
string(STRIP "${VKMETAL_SETTINGS_JSON}" settings)
string(REPLACE "\n" "\n            " settings "${settings}")

configure_file(${CMAKE_CURRENT_LIST_DIR}/VkLayer_vkmetal.json.in manifest.in @ONLY)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/${VKMETAL_MANIFEST}
    INPUT ${PROJECT_BINARY_DIR}/manifest.in)
install(FILES ${PROJECT_BINARY_DIR}/${VKMETAL_MANIFEST} DESTINATION ${VKMETAL_LAYER_FOLDER})
