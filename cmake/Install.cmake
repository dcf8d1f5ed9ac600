# Installation, and the Debian package. stc finds lib/stc relative to itself, so any prefix works.
include(CMakePackageConfigHelpers)

set(share ${PROJECT_BINARY_DIR}/share)
add_custom_command(
  OUTPUT ${share}/stc.1.gz ${share}/stc.bash
  COMMAND ${CMAKE_COMMAND} -E make_directory ${share}
  COMMAND stc man > ${share}/stc.1
  COMMAND gzip --force --best --no-name ${share}/stc.1
  COMMAND stc completion bash > ${share}/stc.bash
  DEPENDS stc
  VERBATIM)
add_custom_target(stc_manual ALL DEPENDS ${share}/stc.1.gz ${share}/stc.bash)

# The build tree is a CMake package too.
set(package ${PROJECT_BINARY_DIR}/lib/cmake/stc)
configure_file(cmake/stcConfig.cmake ${package}/stcConfig.cmake COPYONLY)
write_basic_package_version_file(${package}/stcConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(TARGETS stc DESTINATION bin)
install(TARGETS stc-verify stc-gateway DESTINATION ${STC_RUNTIME_FOLDER} OPTIONAL)
install(DIRECTORY ${STC_RUNTIME_OUTPUT} DESTINATION lib PATTERN stc-verify EXCLUDE PATTERN stc-gateway EXCLUDE)
install(DIRECTORY ${package} DESTINATION lib/cmake)
install(FILES ${share}/stc.1.gz DESTINATION share/man/man1)
install(FILES ${share}/stc.bash DESTINATION share/bash-completion/completions RENAME stc)
install(FILES LICENSE DESTINATION share/doc/stc RENAME copyright)
install(FILES LICENSE README.md CONTRIBUTING.md DESTINATION share/doc/stc OPTIONAL)
install(DIRECTORY docs samples DESTINATION share/doc/stc OPTIONAL PATTERN build EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "stc maintainers" CACHE STRING "The Maintainer field of the Debian package")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Compiles ST, IL, SFC, LD and FBD, ISaGRAF 3 projects and PLCopen XML.\nIt also simulates, tests and monitors them.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# A PLC is compiled and linked on the user's machine, with libmodbus when it speaks Modbus.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "g++ (>= 4:12), libmodbus-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++-aarch64-linux-gnu, g++-i686-linux-gnu, gtkwave, lcov")
string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", gcc-arm-none-eabi, libnewlib-arm-none-eabi, libstdc++-arm-none-eabi-dev")
string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", grub-pc-bin, grub-efi-amd64-bin, mtools, cpio, lz4, openssh-client")
include(CPack)
