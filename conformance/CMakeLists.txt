file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.c)
add_library(conformance_harness STATIC ${harness_sources})
target_include_directories(conformance_harness PUBLIC .)
target_link_libraries(conformance_harness PUBLIC vkmetal Vulkan::Vulkan Threads::Threads)

# Has main(): a program is its cases linked with this.
file(GLOB runner_sources CONFIGURE_DEPENDS runner/*.c)
add_library(conformance_runner STATIC ${runner_sources})
target_link_libraries(conformance_runner PUBLIC conformance_harness PRIVATE vkmetal_settings)
file(RELATIVE_PATH manifests /${CMAKE_INSTALL_BINDIR} /${VKMETAL_LAYER_FOLDER})
target_compile_definitions(conformance_runner PRIVATE MANIFESTS_FROM_PROGRAM="${manifests}")

find_program(GLSLANG glslangValidator)
if(NOT GLSLANG)
    vkmetal_skip("the conformance suite" glslang-tools)
    return()
endif()

file(GLOB case_sources CONFIGURE_DEPENDS cases/*/*.c)
add_executable(vkmetal_conformance ${case_sources})
set_target_properties(vkmetal_conformance PROPERTIES OUTPUT_NAME vkmetal-conformance)
target_include_directories(vkmetal_conformance SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(vkmetal_conformance PRIVATE conformance_runner)
install(TARGETS vkmetal_conformance)

# Each WAY_STAGE becomes an array of that name in WAY_STAGE.h.
foreach(shader cover_vert sample_comp fetch_comp load_comp store_comp sample_frag input_frag
        paint_frag)
    string(REGEX MATCH "(.*)_(.*)" parts ${shader})
    set(source ${CMAKE_CURRENT_SOURCE_DIR}/cases/access/shaders/touch.glsl)
    if(shader STREQUAL cover_vert)
        cmake_path(REPLACE_FILENAME source cover.vert)
    endif()
    add_custom_command(OUTPUT ${shader}.h DEPENDS ${source} VERBATIM
        COMMAND ${GLSLANG} --quiet -V -S ${CMAKE_MATCH_2} -DWAY_${CMAKE_MATCH_1}
            -DSTAGE_${CMAKE_MATCH_2} --vn ${shader} -o ${shader}.h ${source})
    target_sources(vkmetal_conformance PRIVATE ${shader}.h)
endforeach()
add_custom_command(OUTPUT address_comp.h DEPENDS cases/memory/shaders/address.comp VERBATIM
    COMMAND ${GLSLANG} --quiet -V --vn address_comp -o address_comp.h
        ${CMAKE_CURRENT_SOURCE_DIR}/cases/memory/shaders/address.comp)
target_sources(vkmetal_conformance PRIVATE address_comp.h)
