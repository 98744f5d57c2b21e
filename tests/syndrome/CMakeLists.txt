pkg_check_modules(ITPP QUIET IMPORTED_TARGET itpp)
if(ITPP_FOUND AND CMAKE_CXX_COMPILER)
  add_executable(test_ldpc_syndrome test_ldpc_syndrome.c itpp_code.cpp)
  target_link_libraries(test_ldpc_syndrome PRIVATE test_harness PkgConfig::ITPP)
  add_test(NAME unit.test_ldpc_syndrome COMMAND test_ldpc_syndrome)
else()
  # In unittest's words, which scripts/test looks for.
  add_test(NAME unit.test_ldpc_syndrome
           COMMAND ${CMAKE_COMMAND} -E echo "test_ldpc_syndrome ... skipped 'IT++ was not found'")
  set_tests_properties(unit.test_ldpc_syndrome PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
endif()
