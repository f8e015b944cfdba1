# Examples and tests need more packages than the product. Without one they are left out, unless
# VKMETAL_REQUIRE_ALL is on.

# vkmetal_skip(<what> <Debian package>): reports a part that cannot be built.
function(vkmetal_skip what package)
    if(VKMETAL_REQUIRE_ALL)
        message(SEND_ERROR "Cannot build ${what}: install ${package}")
    else()
        message(STATUS "Leaving out ${what}: install ${package}")
    endif()
endfunction()
