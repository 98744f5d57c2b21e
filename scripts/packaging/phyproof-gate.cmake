# phyproof_add_gate(NAME <test> (PLUGIN <target or file> | EXEC <target or command>)
#                   [CONFIG <text>] [BASELINE <file>] [VECTORS <path>] [SWEEP]
#                   [ONLY <glob>...] [OPTIONS <more options of verify>...])
#
# Adds a CTest test that runs `phyproof verify` in the current source folder, and leaves <test>.json
# and <test>.xml (JUnit) in the current build folder.
function(phyproof_add_gate)
  cmake_parse_arguments(PARSE_ARGV 0 gate "SWEEP" "NAME;PLUGIN;EXEC;CONFIG;BASELINE;VECTORS"
                        "ONLY;OPTIONS")
  if(NOT gate_NAME OR gate_UNPARSED_ARGUMENTS OR gate_KEYWORDS_MISSING_VALUES
     OR (gate_PLUGIN AND gate_EXEC) OR NOT (gate_PLUGIN OR gate_EXEC))
    message(FATAL_ERROR "phyproof_add_gate takes NAME <test>, and PLUGIN <target or file> or "
                        "EXEC <target or command>; see ${CMAKE_CURRENT_FUNCTION_LIST_FILE}")
  endif()
  if(NOT TARGET phyproof::phyproof)
    message(FATAL_ERROR "phyproof_add_gate needs the program, and this phyproof is the library alone. "
                        "The program needs Linux, jansson, zlib and -DPHYPROOF_PROGRAM=ON.")
  endif()
  if(TARGET "${gate_PLUGIN}")
    set(gate_PLUGIN "$<TARGET_FILE:${gate_PLUGIN}>")
  elseif(TARGET "${gate_EXEC}")
    set(gate_EXEC "'$<TARGET_FILE:${gate_EXEC}>'")
  endif()
  set(options "")
  foreach(keyword PLUGIN EXEC CONFIG BASELINE VECTORS)
    if(DEFINED gate_${keyword})
      string(TOLOWER "--${keyword}" option)
      string(REPLACE ";" "$<SEMICOLON>" value "${gate_${keyword}}")
      list(APPEND options "${option}=${value}")
    endif()
  endforeach()
  foreach(pattern IN LISTS gate_ONLY)
    list(APPEND options "--only=${pattern}")
  endforeach()
  if(gate_SWEEP)
    list(APPEND options --sweep)
  endif()
  if(NOT CMAKE_TESTING_ENABLED)
    message(WARNING "The gate ${gate_NAME} will never run: call enable_testing() at the top level")
  endif()
  set(report "${CMAKE_CURRENT_BINARY_DIR}/${gate_NAME}")
  add_test(NAME "${gate_NAME}" WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
           COMMAND phyproof::phyproof verify ${options} ${gate_OPTIONS}
                   --json "${report}.json" --junit "${report}.xml")
endfunction()
