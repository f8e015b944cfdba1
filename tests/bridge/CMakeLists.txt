if(NOT TARGET hostmetal)
    return()
endif()

add_executable(bridge_test bridge_test.c agreement.c)
set_target_properties(bridge_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(bridge_test PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(bridge_test PRIVATE vkmetal hostmetal_test_support)
vkmetal_add_test(NAME bridge COMMAND bridge_test LABELS hostmetal)
