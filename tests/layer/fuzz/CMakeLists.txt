set(util ${PROJECT_SOURCE_DIR}/src/layer/util)
vkmetal_add_fuzzer(NAME chains LIBRARIES Vulkan::Headers
    SOURCES chains.c ${util}/chain.c ${util}/host_memory.c ${util}/structure.c)
target_include_directories(fuzz_chains PRIVATE ${util}/.. ${PROJECT_SOURCE_DIR}/include)
