# The drivers under test. Sets VKMETAL_DRIVERS, VKMETAL_FIRST_DRIVER for the tests that need only
# one, and for each driver:
#
#   VKMETAL_ICD_<driver>          its manifest
#   VKMETAL_VALIDATION_<driver>   the folder of the validation layer that goes with it
#   VKMETAL_ENVIRONMENT_<driver>  what else a program needs to run on it

set(VKMETAL_TEST_DRIVERS "" CACHE STRING
    "Which of lavapipe, swiftshader, mesa26 and mesa25 to test; empty for those that are found")

find_file(VKMETAL_ICD_lavapipe NAMES lvp_icd.${CMAKE_SYSTEM_PROCESSOR}.json lvp_icd.json
    PATH_SUFFIXES share/vulkan/icd.d DOC "lavapipe's driver manifest")
find_file(VKMETAL_ICD_swiftshader NAMES vk_swiftshader_icd.json
    PATH_SUFFIXES lib/chromium lib64/chromium-browser share/vulkan/icd.d
    DOC "SwiftShader's driver manifest")
find_path(VKMETAL_VALIDATION_FOLDER VkLayer_khronos_validation.json
    PATH_SUFFIXES share/vulkan/explicit_layer.d DOC "Folder of the validation layer's manifest")
set(VKMETAL_VALIDATION_lavapipe ${VKMETAL_VALIDATION_FOLDER})
set(VKMETAL_VALIDATION_swiftshader ${VKMETAL_VALIDATION_FOLDER})
# The messages that its host import draws; conformance/harness/excuses.c says why.
string(JOIN ":" denied_host_import VUID-VkBufferCreateInfo-pNext-00920
    VUID-VkImageCreateInfo-pNext-00990 VUID-VkImportMemoryWin32HandleInfoKHR-handleType-00658
    VUID-VkImportMemoryWin32HandleInfoKHR-handleType-09861)
set(VKMETAL_ENVIRONMENT_swiftshader VK_LAYER_MESSAGE_ID_FILTER=${denied_host_import})
set(candidates lavapipe swiftshader)

if(VKMETAL_STACKS)
    set(candidates mesa26 mesa25)
    set(current ${VKMETAL_STACKS}/current)
    file(GLOB VKMETAL_ICD_mesa26 ${current}/share/vulkan/icd.d/lvp_icd*.json)
    file(GLOB VKMETAL_ICD_mesa25 ${VKMETAL_STACKS}/mesa25/share/vulkan/icd.d/lvp_icd*.json)
    foreach(driver IN LISTS candidates)
        set(VKMETAL_VALIDATION_${driver} ${current}/share/vulkan/explicit_layer.d)
        set(VKMETAL_ENVIRONMENT_${driver} LD_LIBRARY_PATH=${current}/lib)
    endforeach()
    # This build of Mesa keeps its memory in a file there, and maps none without it.
    list(APPEND VKMETAL_ENVIRONMENT_mesa25 XDG_RUNTIME_DIR=${PROJECT_BINARY_DIR})
endif()
if(VKMETAL_TEST_DRIVERS)
    set(candidates ${VKMETAL_TEST_DRIVERS})
endif()

find_file(VKMETAL_VULKAN_REGISTRY vk.xml HINTS ${VKMETAL_STACKS}/current
    PATH_SUFFIXES share/vulkan/registry DOC "The newest Vulkan registry at hand")

set(VKMETAL_DRIVERS "")
foreach(driver IN LISTS candidates)
    if(NOT VKMETAL_ICD_${driver})
        if(VKMETAL_TEST_DRIVERS OR VKMETAL_STACKS)
            message(SEND_ERROR "The driver \"${driver}\" was asked for, but was not found")
        else()
            message(NOTICE "The driver ${driver} is not installed: no test will run on it")
        endif()
    elseif(NOT VKMETAL_VALIDATION_${driver})
        vkmetal_skip("the tests on ${driver}" vulkan-validationlayers)
    else()
        list(APPEND VKMETAL_DRIVERS ${driver})
    endif()
endforeach()

set(VKMETAL_FIRST_DRIVER none)
if(VKMETAL_DRIVERS)
    list(GET VKMETAL_DRIVERS 0 VKMETAL_FIRST_DRIVER)
else()
    vkmetal_skip("the tests that use a driver" mesa-vulkan-drivers)
endif()
