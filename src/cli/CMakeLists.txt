add_executable(vkmetal_cli
    command.c info.c info_print.c main.c old_loader.c paths.c probe.c run.c strict.c summary.c)
set_target_properties(vkmetal_cli PROPERTIES OUTPUT_NAME vkmetal)
file(RELATIVE_PATH manifest_path /${CMAKE_INSTALL_BINDIR} /${VKMETAL_MANIFEST})
target_compile_definitions(vkmetal_cli PRIVATE
    VKMETAL_VERSION="${PROJECT_VERSION}" MANIFEST_FROM_BIN="${manifest_path}")
target_link_libraries(vkmetal_cli PRIVATE vkmetal_settings Vulkan::Vulkan)
install(TARGETS vkmetal_cli EXPORT vkmetal)

configure_file(vkmetal.1.in vkmetal.1 @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vkmetal.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
