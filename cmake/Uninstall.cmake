# Script: removes the files in MANIFEST, then those of vkmetal's own folders that are left empty.

if(NOT EXISTS ${MANIFEST})
    message(FATAL_ERROR "Nothing was installed from this build folder: there is no ${MANIFEST}")
endif()

file(STRINGS ${MANIFEST} files ENCODING UTF-8)
foreach(file IN LISTS files)
    set(file "$ENV{DESTDIR}${file}")
    message(STATUS "Removing ${file}")
    execute_process(COMMAND ${CMAKE_COMMAND} -E rm -f -- ${file} COMMAND_ERROR_IS_FATAL ANY)

    cmake_path(GET file PARENT_PATH folder)
    set(failed 0)
    while(NOT failed AND folder MATCHES "/(include|doc|cmake)/vkmetal(/|$)|/vkmetal/msl(/|$)")
        execute_process(COMMAND rmdir ${folder} RESULT_VARIABLE failed ERROR_QUIET)
        cmake_path(GET folder PARENT_PATH folder)
    endwhile()
    if(NOT failed AND file MATCHES "/vkmetal/msl/")
        execute_process(COMMAND rmdir ${folder} ERROR_QUIET)
    endif()
endforeach()
