# `cpack` makes phyproof, and phyproof-gpl-adapters where one of those adapters was built.
set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_PACKAGE_CONTACT "The phyproof maintainers <maintainers@phyproof.example>"
    CACHE STRING "The Maintainer of the .deb")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/finish.cmake")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# UNSPECIFIED is the component of all that names none.
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME phyproof)
set(CPACK_DEBIAN_UNSPECIFIED_DESCRIPTION
    "Runs an implementation of the CRCs, segmentation and channel coding of LTE and
NR against vectors and exhaustive sweeps, and says why it fails. The golden
model comes as a library for C, Python, SystemVerilog and MATLAB.")
# Listed by hand: what only one adapter or file format loads must not become a dependency.
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_DEPENDS "libc6 (>= 2.36), libjansson4 (>= 2.14), zlib1g")
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_SUGGESTS
    "gcc, make, python3, python3-numpy, python3-crccheck, libipsec-mb1, libmatio11, phyproof-gpl-adapters")
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_CONTROL_EXTRA
    "${CMAKE_CURRENT_LIST_DIR}/triggers;${CMAKE_CURRENT_LIST_DIR}/shlibs;${CMAKE_CURRENT_LIST_DIR}/prerm")

set(CPACK_DEBIAN_GPL_PACKAGE_NAME phyproof-gpl-adapters)
set(CPACK_DEBIAN_GPL_DESCRIPTION
    "This package has the plugins that put IT++ and libosmocore under test. They
link those libraries, which are under the GPL; phyproof itself links neither.")
set(CPACK_DEBIAN_GPL_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_GPL_PACKAGE_DEPENDS "phyproof (= ${PROJECT_VERSION})")
# The first release had these files in phyproof.
set(CPACK_DEBIAN_GPL_PACKAGE_REPLACES "phyproof (<< ${PROJECT_VERSION})")
set(CPACK_DEBIAN_GPL_PACKAGE_BREAKS "phyproof (<< ${PROJECT_VERSION})")
include(CPack)
