# Layers that only the tests use. They are never installed.

function(add_test_layer name)
    add_library(vkmetal_${name} SHARED glue.c ${ARGN})
    target_include_directories(vkmetal_${name}
        PUBLIC ${PROJECT_SOURCE_DIR}/include INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/..)
    target_link_libraries(vkmetal_${name} PRIVATE Vulkan::Headers Threads::Threads)
    set_target_properties(vkmetal_${name} PROPERTIES
        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    file(READ manifest.json.in manifest)
    string(CONFIGURE "${manifest}" manifest @ONLY)
    file(GENERATE OUTPUT ${VKMETAL_TEST_LAYER_FOLDER}/VkLayer_${name}.json CONTENT "${manifest}")
endfunction()

file(GLOB driver_sources CONFIGURE_DEPENDS driver_*.c)
add_test_layer(test_driver ${driver_sources})
target_link_libraries(vkmetal_test_driver PRIVATE vkmetal)
add_test_layer(test_saboteur saboteur.c)
target_link_libraries(vkmetal_test_saboteur PRIVATE vkmetal)
add_test_layer(test_disjoint disjoint.c)
