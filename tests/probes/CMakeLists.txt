# What the layer's tests and the benchmarks use to watch their own process. Linux only.
if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

add_library(vkmetal_probes STATIC capture.c libc_faults.c process.c)
target_include_directories(vkmetal_probes PUBLIC ..)
target_link_libraries(vkmetal_probes PUBLIC conformance_harness ${CMAKE_DL_LIBS})
