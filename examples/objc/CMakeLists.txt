# docs/mac-source.md has the way for a project of your own. Here the C compiler may be gcc, so the
# file is compiled by a rule.
if(NOT TARGET hostmetal)
    return()
elseif(NOT VKMETAL_OBJC_COMPILER)
    vkmetal_skip("the Objective-C example" clang)
    return()
endif()

vkmetal_compile_objc(object main.m -fobjc-arc -idirafter ${Vulkan_INCLUDE_DIR})
add_executable(objc_example ${object})
set_target_properties(objc_example PROPERTIES LINKER_LANGUAGE C)
target_link_libraries(objc_example PRIVATE vkmetal::vkmetal)
