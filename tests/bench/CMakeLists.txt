if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

if("${VKMETAL_DRIVERS}" STREQUAL "lavapipe;swiftshader" AND NOT VKMETAL_SANITIZE)
    vkmetal_add_test(NAME bench.every_row_runs_and_reaches_the_page TIMEOUT 900
        COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/writes_the_page.sh $<TARGET_FILE:vkmetal_bench>
            ${PROJECT_SOURCE_DIR}/docs/performance.md)
endif()
