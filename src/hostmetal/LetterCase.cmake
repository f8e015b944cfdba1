# A Mac's file system forgives <metal/metal.h> and <Appkit/Appkit.h>. These headers of one line do so
# for Objective-C. They are searched last, so that they hide no header of the program's.

# Sets <variable> to the name as it is, in lower case, and with only its first letter a capital.
function(spellings_of variable name)
    string(TOLOWER ${name} lower)
    string(SUBSTRING ${name} 0 1 first)
    string(SUBSTRING ${lower} 1 -1 rest)
    set(${variable} ${name} ${lower} ${first}${rest} PARENT_SCOPE)
endfunction()

set(apple ${PROJECT_SOURCE_DIR}/include/apple)
set(forgiven ${CMAKE_CURRENT_BINARY_DIR}/apple-case)
file(GLOB headers RELATIVE ${apple} ${apple}/*.h ${apple}/*/*.h)
foreach(header IN LISTS headers)
    cmake_path(GET header PARENT_PATH folder)
    cmake_path(GET header FILENAME name)
    if(NOT folder)
        set(folders .)
    elseif(name STREQUAL ${folder}.h)
        spellings_of(folders ${folder})
    else()
        continue()
    endif()
    spellings_of(names ${name})
    foreach(folder IN LISTS folders)
        foreach(name IN LISTS names)
            if(NOT EXISTS ${apple}/${folder}/${name})
                file(CONFIGURE OUTPUT ${forgiven}/${folder}/${name} CONTENT "#include <${header}>\n")
            endif()
        endforeach()
    endforeach()
endforeach()

set(installed $<INSTALL_PREFIX>/${CMAKE_INSTALL_INCLUDEDIR}/vkmetal/apple-case)
target_compile_options(hostmetal INTERFACE
    $<BUILD_INTERFACE:$<$<COMPILE_LANGUAGE:OBJC,OBJCXX>:-idirafter${forgiven}>>
    $<INSTALL_INTERFACE:$<$<COMPILE_LANGUAGE:OBJC,OBJCXX>:-idirafter${installed}>>)
install(DIRECTORY ${forgiven} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vkmetal)
