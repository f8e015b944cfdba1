# Turns clang's syntax tree of the Apple-named headers into Objective-C that spells the types of
# every method, in the form that encodings.c reads. Arrays of characters need no relocations.

function add(text) {
    members = members "    char m" count++ "[sizeof(" text ")];\n"
    values = values "    " text ",\n"
}

function add_type(line, quoted) {
    split(line, quoted, "'")
    add("@encode(" quoted[2] ")")
}

function end_method() {
    if (in_method)
        add("\"\"")
    in_method = 0
}

/^.-/ || /^. .-/ { end_method() }
/^.-ObjC(Interface|Protocol)Decl/ { owner = $NF }
/^. .-ObjCInterface / && is_category { owner = $NF; gsub("'", "", owner) }
/^.-/ { is_category = /ObjCCategoryDecl/ }
/^. .-ObjCTypeParamDecl/ {
    match($0, /[A-Za-z_]+( (covariant|contravariant|bounded))* '/)
    split(substr($0, RSTART, RLENGTH), words, " ")
    parameters[words[1]]
}
/^. .-ObjCMethodDecl/ && match($0, / [-+] [^ ]+/) {
    add("\"" owner "\"")
    add("\"" substr($0, RSTART + 1, 1) substr($0, RSTART + 3, RLENGTH - 3) "\"")
    add_type($0)
    in_method = 1
}
/^. . .-ParmVarDecl/ && in_method { add_type($0) }

END {
    end_method()
    print "#define instancetype id"
    for (name in parameters)
        print "typedef id " name ";"
    print "__attribute__((visibility(\"hidden\"))) const struct {\n" members "    char end;"
    print "} declared_methods = {\n" values "};"
}
