# libmatio is loaded only when a .mat file is read, so the program needs just its header and name.
option(PHYPROOF_MATIO "Read .mat files, if libmatio is found" ON)
if(PHYPROOF_MATIO AND NOT CMAKE_CROSSCOMPILING)
  pkg_check_modules(MATIO QUIET matio>=1.5.17)
  if(MATIO_FOUND)
    list(GET MATIO_LINK_LIBRARIES 0 matio_library)
    file(REAL_PATH "${matio_library}" matio_library)
    string(REGEX MATCH "libmatio\\.so\\.[0-9]+" matio_name "${matio_library}")
  endif()
  if(matio_name)
    set_source_files_properties("${CMAKE_CURRENT_LIST_DIR}/mat.c" PROPERTIES
        COMPILE_DEFINITIONS PHYPROOF_MATIO="${matio_name}"
        INCLUDE_DIRECTORIES "${MATIO_INCLUDE_DIRS}")
  endif()
endif()
