# This builds copies of the project, without the options of this build.
vkmetal_find_programs(found "the package tests" "clang, git, man-db, dpkg-dev and file"
    clang git man dpkg-shlibdeps file)
if(found AND TARGET example_common)
    vkmetal_add_driver_test(NAME packages DRIVERS lavapipe TIMEOUT 1800
        LABELS no_asan no_tsan no_coverage
        COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/packages.sh ${PROJECT_VERSION})
endif()
