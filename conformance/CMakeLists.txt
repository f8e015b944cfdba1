if(NOT TARGET vkmetal)
    return()
endif()

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.c)
add_library(conformance_harness STATIC ${harness_sources})
target_include_directories(conformance_harness PUBLIC .)
target_link_libraries(conformance_harness PUBLIC vkmetal Vulkan::Vulkan Threads::Threads)

# Has main(): a program is its cases linked with this.
file(GLOB runner_sources CONFIGURE_DEPENDS runner/*.c)
add_library(conformance_runner STATIC ${runner_sources})
target_link_libraries(conformance_runner PUBLIC conformance_harness)
file(RELATIVE_PATH manifests /${CMAKE_INSTALL_BINDIR} /${VKMETAL_LAYER_FOLDER})
target_compile_definitions(conformance_runner PRIVATE MANIFESTS_FROM_PROGRAM="${manifests}")

file(GLOB case_sources CONFIGURE_DEPENDS cases/*/*.c)
if(case_sources)
    add_executable(vkmetal_conformance ${case_sources})
    set_target_properties(vkmetal_conformance PROPERTIES OUTPUT_NAME vkmetal-conformance)
    target_link_libraries(vkmetal_conformance PRIVATE conformance_runner)
    install(TARGETS vkmetal_conformance)
endif()
