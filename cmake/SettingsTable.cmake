# src/settings/settings.json is the one table of settings, in the form that layer manifests use.
# The C table and the man page's list are made from it.

set(table_file ${PROJECT_SOURCE_DIR}/src/settings/settings.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table_file})
file(READ ${table_file} VKMETAL_SETTINGS_JSON)

set(kind_of_BOOL SWITCH)
set(kind_of_SAVE_FOLDER FOLDER)
set(kind_of_SAVE_FILE FILE)
set(kind_of_STRING LIST)

set(VKMETAL_SETTINGS_C "")
set(VKMETAL_SETTINGS_ROFF "")
string(JSON count LENGTH "${VKMETAL_SETTINGS_JSON}")
math(EXPR last "${count} - 1")
foreach(index RANGE ${last})
    foreach(field key env description type)
        string(JSON ${field} GET "${VKMETAL_SETTINGS_JSON}" ${index} ${field})
    endforeach()
    set(kind ${kind_of_${type}})
    string(REPLACE "_" "-" flag "--${key}")
    string(APPEND VKMETAL_SETTINGS_C "{\"${key}\", \"${env}\", \"${flag}\", \"${description}\", "
        "SETTING_${kind}, offsetof(struct settings, ${key})},\n")

    string(REPLACE "-" "\\-" usage "\\fB${flag}\\fR")
    if(NOT kind STREQUAL SWITCH)
        string(APPEND usage " \\fI${kind}\\fR")
    endif()
    string(APPEND VKMETAL_SETTINGS_ROFF ".TP\n${usage} (\\fB${env}\\fR)\n${description}\n")
endforeach()
