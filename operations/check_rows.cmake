# Fails on a row that is in no list of its file, and on a list that is not in table.c. Either would
# compile, and take the place of the table's first row.
# Usage: cmake -DFOLDER=operations -P check_rows.cmake
file(READ "${FOLDER}/table.c" table)
file(GLOB families "${FOLDER}/families/*.c")
foreach(family ${families})
  file(READ "${family}" source)
  string(REPLACE ";" "@" source "${source}") # a semicolon would split CMake's lists
  string(REGEX MATCHALL "\nconst operation_list [^@]*" lists "${source}")
  string(REGEX MATCHALL "\nconst operation(_list)? [A-Za-z0-9_]+" definitions "${source}")
  foreach(definition ${definitions})
    string(REGEX REPLACE ".* " "" name "${definition}")
    if(definition MATCHES "operation_list")
      if(NOT table MATCHES "&${name}[^A-Za-z0-9_]")
        message(SEND_ERROR "${name} is not among the FAMILIES of table.c")
      endif()
    elseif(NOT lists MATCHES "&${name}[^A-Za-z0-9_]")
      message(SEND_ERROR "${name} is in no list of rows in ${family}")
    endif()
  endforeach()
endforeach()
