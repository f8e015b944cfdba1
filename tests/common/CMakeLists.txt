add_library(unit_test STATIC unit_test.c)
target_include_directories(unit_test PUBLIC ..)
target_link_libraries(unit_test PUBLIC PkgConfig::CMOCKA)
