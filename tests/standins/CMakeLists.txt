# The layer on the stand-ins for GPU drivers, which are the test driver over Mesa 26.2's lavapipe.
if(NOT TARGET layer_tests)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
target_sources(layer_tests PRIVATE ${sources})
vkmetal_add_driver_test(NAME standins.cases DRIVERS mesa26
    COMMAND layer_tests --validation on "standins.*")

# conform(<name> <TEST_DRIVER> <what a skipped case may need> <patterns> [<label>...])
function(conform name traits lacking patterns)
    vkmetal_add_driver_test(NAME standins.${name} DRIVERS mesa26 TIMEOUT 1500 LABELS ${ARGN}
        ENVIRONMENT TEST_DRIVER=${traits} ${environment_${traits}}
        COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/conform.sh $<TARGET_FILE:vkmetal_conformance>
            ${lacking} ${patterns})
endfunction()

# Every image is copied there, so it is where the suite goes without hints.
set(environment_nvk HOSTMETAL_HINTS=0)
set(lacking_kosmickrisp "CPU driver|linear .* images|images in this kind of handle|sparse")
set(lacking_radv "CPU driver")
set(lacking_nvk "CPU driver|VK_EXT_external_memory_host")

# The slower builds keep the runs that take paths of the layer which lavapipe alone does not.
set(repeat no_asan no_tsan no_coverage)
foreach(pose kosmickrisp radv nvk)
    conform(${pose}_conforms_in_memory ${pose} "${lacking_${pose}}" "memory.*" no_tsan)
    conform(${pose}_conforms_in_access ${pose} "${lacking_${pose}}" "access.*" ${repeat})
    conform(${pose}_conforms_in_the_rest ${pose} "${lacking_${pose}}"
        "--exclude;memory.*;--exclude;access.*;--exclude;image.*" ${repeat})
endforeach()
conform(kosmickrisp_conforms_in_images kosmickrisp "${lacking_kosmickrisp}" "image.*" no_tsan)
conform(radv_conforms_in_images radv "${lacking_radv}" "image.*" ${repeat})
conform(nvk_conforms_in_images nvk "${lacking_nvk}" "image.*" ${repeat})

vkmetal_add_driver_test(NAME standins.changes_without_hints DRIVERS ${VKMETAL_FIRST_DRIVER}
    LABELS no_asan no_tsan ENVIRONMENT HOSTMETAL_HINTS=0
    COMMAND vkmetal_conformance --validation on "changes.*")
