# The shader engine. hostmetal loads it at first use, from beside itself.

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(shader_objects OBJECT ${sources} ${PROJECT_SOURCE_DIR}/src/settings/home.c)
target_include_directories(shader_objects PUBLIC . PRIVATE ..)
target_link_libraries(shader_objects PUBLIC Threads::Threads m ${CMAKE_DL_LIBS})
# Variants must give the same bits as this code, and they fuse no operations.
target_compile_options(shader_objects PRIVATE -ffp-contract=off)
# ThreadSanitizer follows one stack for each thread, and these switch stacks.
set_source_files_properties(run/fiber.c run/lanes.c PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread)

# Cached code is good for any build of the same compiler and standard library.
file(GLOB_RECURSE inputs CONFIGURE_DEPENDS compiler/* msl/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${inputs})
set(digest)
foreach(input IN LISTS inputs)
    file(SHA256 ${input} input_digest)
    string(SHA256 digest "${digest}${input_digest}")
endforeach()
set_source_files_properties(compiler/clang.c PROPERTIES COMPILE_DEFINITIONS ENGINE_DIGEST="${digest}")

add_library(hostmetal_shaders SHARED $<TARGET_OBJECTS:shader_objects>)
target_link_libraries(hostmetal_shaders PRIVATE Threads::Threads m ${CMAKE_DL_LIBS})
target_link_options(hostmetal_shaders PRIVATE
    LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/linker-symbols.map)
set_target_properties(hostmetal_shaders PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
add_dependencies(hostmetal hostmetal_shaders)
install(TARGETS hostmetal_shaders LIBRARY NAMELINK_SKIP)

# The standard library, which clang reads when a shader is compiled.
set(msl ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/vkmetal/msl)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/msl msl/*)
foreach(header IN LISTS headers)
    configure_file(msl/${header} ${msl}/${header} COPYONLY)
endforeach()
foreach(part array atomic common compute geometric graphics integer limits math matrix pack
        quadgroup relational simdgroup texture type_traits types)
    file(CONFIGURE OUTPUT ${msl}/include/metal_${part} CONTENT "#include <metal_stdlib>\n")
endforeach()
foreach(part simd matrix matrix_types packed vector vector_types)
    file(CONFIGURE OUTPUT ${msl}/include/simd/${part}.h CONTENT "#include <metal_stdlib>\n")
endforeach()
foreach(part "raytracing;ray tracing" "mesh;a mesh shader" "imageblocks;a tile shader"
        "tessellation;tessellation" "command_buffer;an indirect command buffer"
        "simdgroup_matrix;a SIMD-group matrix")
    list(POP_FRONT part name)
    file(CONFIGURE OUTPUT ${msl}/include/metal_${name}
        CONTENT "#error hostmetal does not support ${part}\n")
endforeach()
install(DIRECTORY ${msl} DESTINATION ${CMAKE_INSTALL_LIBDIR}/vkmetal)
