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
