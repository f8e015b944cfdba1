add_executable(vkmetal_cli
    command.c info.c info_print.c main.c old_loader.c paths.c probe.c run.c strict.c summary.c)
set_target_properties(vkmetal_cli PROPERTIES OUTPUT_NAME vkmetal)
file(RELATIVE_PATH manifest_path /${CMAKE_INSTALL_BINDIR} /${VKMETAL_MANIFEST})
target_compile_definitions(vkmetal_cli PRIVATE
    VKMETAL_VERSION="${PROJECT_VERSION}" MANIFEST_FROM_BIN="${manifest_path}")
target_link_libraries(vkmetal_cli PRIVATE vkmetal_settings Vulkan::Vulkan)
if(TARGET hostmetal_shaders)
    target_sources(vkmetal_cli PRIVATE metal.c)
    set_source_files_properties(metal.c PROPERTIES COMPILE_DEFINITIONS
        ENGINE_FROM_BIN="${bin_to_lib}/$<TARGET_SONAME_FILE_NAME:hostmetal_shaders>")
    target_link_libraries(vkmetal_cli PRIVATE ${CMAKE_DL_LIBS})
    add_dependencies(vkmetal_cli hostmetal_shaders)
endif()
install(TARGETS vkmetal_cli EXPORT vkmetal)

configure_file(vkmetal.1.in vkmetal.1 @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vkmetal.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
