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

# vkmetal_find_programs(<result> <what> <Debian packages> <program>...): whether all are installed.
function(vkmetal_find_programs result what packages)
    set(${result} TRUE PARENT_SCOPE)
    foreach(program IN LISTS ARGN)
        find_program(VKMETAL_PROGRAM_${program} ${program})
        mark_as_advanced(VKMETAL_PROGRAM_${program})
        if(NOT VKMETAL_PROGRAM_${program})
            vkmetal_skip("${what}" "${packages}")
            set(${result} FALSE PARENT_SCOPE)
            return()
        endif()
    endforeach()
endfunction()
