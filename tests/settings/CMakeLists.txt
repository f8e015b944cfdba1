add_executable(settings_test settings_test.c)
target_link_libraries(settings_test PRIVATE vkmetal_settings unit_test)
vkmetal_add_test(NAME settings COMMAND settings_test)

vkmetal_add_fuzzer(NAME settings_text SOURCES fuzz_text.c LIBRARIES vkmetal_settings)
