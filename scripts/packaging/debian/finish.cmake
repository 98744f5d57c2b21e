# Run by cpack on the staged files: what Debian asks for beyond `cmake --install`.
function(compress path)
  execute_process(COMMAND gzip -9 --no-name --force "${path}" COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# The date is SOURCE_DATE_EPOCH, if that is set.
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(GLOB prefixes "${CPACK_TEMPORARY_DIRECTORY}/*/usr")
foreach(usr ${prefixes})
  string(REGEX REPLACE ".*/(.+)/usr$" "\\1" component "${usr}")
  string(TOUPPER "${component}" component)
  set(package "${CPACK_DEBIAN_${component}_PACKAGE_NAME}")

  file(WRITE "${usr}/share/doc/${package}/changelog"
       "phyproof (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
       "  * Built from phyproof ${CPACK_PACKAGE_VERSION}; its git history lists the changes.\n\n"
       " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
  compress("${usr}/share/doc/${package}/changelog")

  if(package STREQUAL phyproof)
    compress("${usr}/share/man/man1/phyproof.1")
    configure_file("${CMAKE_CURRENT_LIST_DIR}/lintian-overrides"
                   "${usr}/share/lintian/overrides/phyproof" COPYONLY)
    file(MAKE_DIRECTORY "${usr}/lib/python3/dist-packages")
    file(CREATE_LINK ../../../share/phyproof/python/phyproof
         "${usr}/lib/python3/dist-packages/phyproof" SYMBOLIC)
  endif()

  # Whatever the umask was, at the checkout and now.
  execute_process(COMMAND chmod -R u=rwX,go=rX "${usr}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
