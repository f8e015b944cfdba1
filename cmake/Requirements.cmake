# Examples and tests need more packages than the product. Without one they are left out, unless
# VKMETAL_REQUIRE_ALL is on.

# Without apt, Debian's names for packages give way to the words that scripts/packages.txt has.
function(vkmetal_describe_packages result packages)
    find_program(VKMETAL_PROGRAM_apt apt-get)
    mark_as_advanced(VKMETAL_PROGRAM_apt)
    string(REGEX MATCHALL "[^ ,]+|[ ,]+" parts "${packages}")
    set(text "")
    foreach(part IN LISTS parts)
        if(NOT VKMETAL_PROGRAM_apt AND part MATCHES "^[a-z0-9-]+$")
            file(STRINGS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../scripts/packages.txt row
                REGEX "^[a-z?]+ +${part} " LIMIT_COUNT 1)
            if(row MATCHES "^[^ ]+ +[^ ]+ +[^ ]+ +(.*)$")
                set(part "${CMAKE_MATCH_1}")
            endif()
        endif()
        string(APPEND text "${part}")
    endforeach()
    set(${result} "${text}" PARENT_SCOPE)
endfunction()

# vkmetal_skip(<what> <Debian packages>): reports a part that cannot be built.
function(vkmetal_skip what packages)
    vkmetal_describe_packages(needs "${packages}")
    if(VKMETAL_REQUIRE_ALL)
        message(SEND_ERROR "Cannot build ${what}: install ${needs}")
    else()
        message(STATUS "Leaving out ${what}: install ${needs}")
    endif()
endfunction()

# vkmetal_require_vulkan_headers(<version>): before CMake 3.23, FindVulkan checks no version.
function(vkmetal_require_vulkan_headers least)
    file(STRINGS ${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h lines REGEX "^#define VK_HEADER_VERSION")
    if(lines MATCHES "VERSION ([0-9]+);.*\\((0, )?([0-9]+), ([0-9]+),")
        set(version ${CMAKE_MATCH_3}.${CMAKE_MATCH_4}.${CMAKE_MATCH_1})
        if(version VERSION_LESS least)
            message(FATAL_ERROR "The Vulkan headers in ${Vulkan_INCLUDE_DIR} are ${version}, and "
                "vkmetal needs ${least} or later. Name newer ones with -DVulkan_INCLUDE_DIR=FOLDER.")
        endif()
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
