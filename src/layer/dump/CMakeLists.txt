add_library(vkmetal_dump STATIC dump.c png.c texel.c)
target_include_directories(vkmetal_dump INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(vkmetal_dump PUBLIC vkmetal)
