# Compiles Objective-C with clang, whichever compiler builds the C.

# Apple's ABI is the one for which clang has all of the language. Without -fexceptions it assumes that
# no C function throws.
set(VKMETAL_OBJC_FLAGS -fobjc-runtime=macosx-10.15 -fblocks -fexceptions
    CACHE INTERNAL "What clang needs to compile Objective-C against hostmetal")

if(CMAKE_C_COMPILER_ID MATCHES Clang)
    set(VKMETAL_OBJC_COMPILER ${CMAKE_C_COMPILER} CACHE FILEPATH "clang, for Objective-C")
else()
    find_program(VKMETAL_OBJC_COMPILER clang DOC "clang, for Objective-C")
endif()

# vkmetal_compile_objc(<variable> <source> <flag>...): sets <variable> to an object file, to be
# listed among a target's sources. To compile a source twice, set VKMETAL_OBJC_VARIANT differently.
function(vkmetal_compile_objc variable source)
    set(object ${CMAKE_CURRENT_BINARY_DIR}/${VKMETAL_OBJC_VARIANT}${source}.o)
    set(flags -g -O1 -fPIC -Wall -Wextra ${VKMETAL_OBJC_FLAGS} ${ARGN}
        -I${PROJECT_SOURCE_DIR}/include -I${PROJECT_SOURCE_DIR}/include/apple)
    if(VKMETAL_WERROR)
        list(APPEND flags -Werror)
    endif()
    # The check of C++'s dynamic types needs a runtime that a link as C leaves out.
    if(VKMETAL_SANITIZE AND VKMETAL_OBJC_COMPILER STREQUAL CMAKE_C_COMPILER)
        list(APPEND flags -fsanitize=${VKMETAL_SANITIZE} -fno-sanitize=vptr)
    endif()
    if(CMAKE_C_COMPILER_TARGET)
        list(APPEND flags --target=${CMAKE_C_COMPILER_TARGET} --sysroot=${CMAKE_SYSROOT})
    endif()
    add_custom_command(OUTPUT ${object} DEPENDS ${source} DEPFILE ${object}.d
        COMMAND ${VKMETAL_OBJC_COMPILER} ${flags} -MD -MF ${object}.d
            -c ${CMAKE_CURRENT_SOURCE_DIR}/${source} -o ${object}
        VERBATIM)
    set(${variable} ${object} PARENT_SCOPE)
endfunction()

# vkmetal_compile_encodings(<variable>): the same, for the table that runtime/encodings.c reads.
function(vkmetal_compile_encodings variable)
    set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/runtime/encodings.awk)
    set(clang ${VKMETAL_OBJC_COMPILER} -x objective-c ${VKMETAL_OBJC_FLAGS} -w -fPIC
        -fno-color-diagnostics -I${PROJECT_SOURCE_DIR}/include/apple)
    foreach(framework IOSurface MetalFX MetalKit)
        list(APPEND clang -include ${framework}/${framework}.h)
    endforeach()
    if(CMAKE_C_COMPILER_TARGET)
        list(APPEND clang --target=${CMAKE_C_COMPILER_TARGET} --sysroot=${CMAKE_SYSROOT})
    endif()
    # Under its guard, the header that would make hostmetal load itself as a program stays out.
    list(APPEND clang -DHOSTMETAL_APPLE_OBJC_HOSTMETAL_IMAGE_H)
    set(object ${CMAKE_CURRENT_BINARY_DIR}/encodings.o)
    add_custom_command(OUTPUT ${object} DEPENDS ${script} DEPFILE ${object}.d VERBATIM
        COMMAND ${clang} -fsyntax-only -Xclang -ast-dump /dev/null > encodings.tree
        COMMAND awk -f ${script} encodings.tree > encodings.m
        COMMAND ${clang} -MD -MF ${object}.d -c encodings.m -o ${object})
    set(${variable} ${object} PARENT_SCOPE)
endfunction()
