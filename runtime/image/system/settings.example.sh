# shellcheck shell=sh disable=SC2034
# The variables that the scripts are given, so that shellcheck knows them. No image holds this file.

# stc writes these into /etc/settings.
name=pump stc_version=0.1.0
has_retain=true uses_modbus=false uses_mqtt=false uses_serial_ports=false serial_console=true plc_feeds_watchdog=false
# Empty when stc.toml does not say.
restart_after_crash=
address=192.168.0.10/24 gateway=192.168.0.1 dns='' interface=eth0 modules=it87_wdt

# GRUB puts these on the kernel's command line. The first two are the disk's signature and the sector of GRUB's state.
stc_disk=0123abcd stc_state=2200 stc_slot=a stc_trial=false stc_release=4567cdef
