if(NOT TARGET hostmetal)
    return()
endif()

add_custom_target(language_tests)

# add_language_test(<name> <source or object>...)
function(add_language_test name)
    set(target language_${name}_test)
    add_executable(${target} ${ARGN})
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
        LINKER_LANGUAGE C)
    target_link_libraries(${target} PRIVATE hostmetal_test_support vkmetal)
    vkmetal_add_test(NAME language.${name} COMMAND ${target} LABELS language)
    add_dependencies(language_tests ${target})
endfunction()

add_language_test(exhaustion exhaustion_test.c)

vkmetal_find_programs(found "the test of hostmetal's includes" python3 python3)
if(found)
    vkmetal_add_test(NAME language.circles LABELS language no_asan no_tsan no_coverage COMMAND python3
        ${CMAKE_CURRENT_SOURCE_DIR}/include_circles.py ${PROJECT_SOURCE_DIR}/src/hostmetal)
endif()

if(NOT VKMETAL_OBJC_COMPILER)
    vkmetal_skip("the tests of the Objective-C language" clang)
    return()
endif()

# compile_all(<variable> <sources> <flag>...)
function(compile_all variable sources)
    foreach(source IN LISTS sources)
        vkmetal_compile_objc(object ${source} -I${PROJECT_SOURCE_DIR}/tests ${ARGN})
        list(APPEND compiled ${object})
    endforeach()
    set(${variable} ${compiled} PARENT_SCOPE)
endfunction()

# add_language_library(<name> <source> <flag>...)
function(add_language_library name source)
    compile_all(object ${source} ${ARGN})
    add_library(language_${name} MODULE ${object})
    set_target_properties(language_${name} PROPERTIES LINKER_LANGUAGE C
        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(language_${name} PRIVATE hostmetal)
endfunction()

add_language_library(veteran veteran.m -fobjc-runtime=gcc -fconstant-string-class=NSConstantString)

# The tests of the language itself, by one compiler in one way.
function(add_variant name VKMETAL_OBJC_COMPILER)
    set(VKMETAL_OBJC_VARIANT ${name}_)
    compile_all(objects "probe.m;object_test.m;weak_test.m;block_test.m;cxx_test.mm;library_test.m"
        ${ARGN})
    add_language_test(${name} main.c ${objects})
    add_language_library(${name}_plugin plugin.m ${ARGN})
    set_target_properties(language_${name}_test PROPERTIES ENABLE_EXPORTS ON)
    target_link_libraries(language_${name}_test PRIVATE stdc++ m ${CMAKE_DL_LIBS})
    add_dependencies(language_${name}_test language_${name}_plugin language_veteran)
    set_property(TEST language.${name} APPEND PROPERTY ENVIRONMENT
        PLUGIN=$<TARGET_FILE:language_${name}_plugin> VETERAN=$<TARGET_FILE:language_veteran>)
endfunction()

# Unless told, ARC leaks what an exception passes in a .m file.
add_variant(arc ${VKMETAL_OBJC_COMPILER} -fobjc-arc -fobjc-arc-exceptions)
add_variant(manual ${VKMETAL_OBJC_COMPILER} -fobjc-weak -O0)
find_program(VKMETAL_CLANG_19 clang-19 DOC "A second clang, for the tests of Objective-C")
if(NOT VKMETAL_CLANG_19)
    vkmetal_skip("the tests of Objective-C with a second compiler" clang-19)
elseif(NOT VKMETAL_SANITIZE)
    add_variant(arc_19 ${VKMETAL_CLANG_19} -fobjc-arc -O0)
    add_variant(manual_19 ${VKMETAL_CLANG_19} -fobjc-weak)
endif()

foreach(name text collection file dispatch thread)
    compile_all(object ${name}_test.m -fobjc-arc)
    add_language_test(${name} ${object})
endforeach()

# The system's Vulkan headers come first, whichever the build uses.
compile_all(object borrowed_test.m -fobjc-arc -idirafter ${Vulkan_INCLUDE_DIR})
add_executable(language_borrowed_test ${object})
set_target_properties(language_borrowed_test PROPERTIES LINKER_LANGUAGE C
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(language_borrowed_test PRIVATE unit_test vkmetal::vkmetal)
add_dependencies(language_borrowed_test vkmetal_cli)
add_dependencies(language_tests language_borrowed_test)
vkmetal_add_driver_test(NAME language.borrowed DRIVERS lavapipe LABELS language
    COMMAND $<TARGET_FILE:vkmetal_cli> run --strict -- $<TARGET_FILE:language_borrowed_test>)

vkmetal_find_programs(found "the test of the ways to build Mac source" "clang, meson and pkg-config"
    clang meson pkg-config)
if(found AND NOT VKMETAL_SANITIZE)
    vkmetal_add_test(NAME language.building LABELS language no_asan no_tsan no_coverage
        COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/building.sh ${PROJECT_BINARY_DIR})
endif()
