find_package(PNG QUIET)
if(NOT PNG_FOUND)
    vkmetal_skip("the dump tests" libpng-dev)
    return()
endif()

add_executable(dump_test dump_test.c)
target_link_libraries(dump_test PRIVATE vkmetal_dump PNG::PNG unit_test)
vkmetal_add_test(NAME dump COMMAND dump_test)
