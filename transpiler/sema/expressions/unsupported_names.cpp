#include "sema/expressions/unsupported_names.hpp"

#include "text/names.hpp"

#include <fmt/core.h>

#include <array>

namespace stc::sema {
namespace {

struct UnsupportedGroup {
  /// Separated by spaces.
  std::string_view names;
  std::string_view what;
  std::string_view advice;
};

constexpr std::string_view supplyIt = "write it in ST, or name a folder that has it with --library";
constexpr std::string_view chooseCodesys = "write `dialect = \"codesys\"` in stc.toml, or pass --dialect";

constexpr std::string_view nameItsDialect = "set the dialect to twincat or codesys";

constexpr std::array unsupportedGroups{
    UnsupportedGroup{"ANY ANY_DERIVED ANY_ELEMENTARY ANY_MAGNITUDE ANY_NUM ANY_REAL ANY_INT ANY_SIGNED "
                     "ANY_UNSIGNED ANY_DURATION ANY_BIT ANY_CHARS ANY_STRING ANY_CHAR ANY_DATE",
                     "a generic type, which only the standard's own functions take",
                     "declare one POU for each type, or take an ANY input in the dialect codesys or twincat"},
    UnsupportedGroup{"UTF8 UCHAR", "a prefix of CODESYS's literals that stc does not have",
                     "set the code page in stc.toml, or use a WSTRING or WCHAR literal"},
    UnsupportedGroup{"TIMER FBD_TIMER", "a vendor's timer type, which stc does not have",
                     "declare an instance of TON, TOF or TP, or a TIME for a duration"},
    UnsupportedGroup{"__NEW __DELETE", "dynamic memory, which this dialect does not have", nameItsDialect},
    UnsupportedGroup{"XWORD UXINT XINT",
                     "TwinCAT's type of a pointer's width, which this dialect spells otherwise",
                     "write __XWORD, __UXINT or __XINT"},
    UnsupportedGroup{"__CURRENTTASK __POOL __SYSTEM __COMPARE_AND_SWAP __XADD "
                     "TEST_AND_SET INDEXOF BITADR ADRINST INI",
                     "a CODESYS extension that stc does not have", "rewrite the code without it"},
    UnsupportedGroup{"SEND RCV USEND URCV BSEND BRCV CONNECT NOTIFY REMOTE_VAR",
                     "a communication block of IEC 61131-5, which stc does not have",
                     "exchange data through Modbus, or write an {external} block"},
    UnsupportedGroup{
        "BLINK GEN FREQ_MEASURE LIN_TRAFO CHARCURVE RAMP_INT RAMP_REAL PD PID_FIXCYCLE LIMITALARM "
        "STATISTICS_INT STATISTICS_REAL VARIANCE PACK UNPACK EXTRACT PUTBIT",
        "part of CODESYS's Util library", chooseCodesys},
    UnsupportedGroup{"SysMemCpy SysMemSet SysMemCmp SysMemMove", "part of CODESYS's SysMem library",
                     chooseCodesys},
    UnsupportedGroup{"MEMCPY MEMSET MEMCMP MEMMOVE T_MaxString ADSLOGSTR ADSLOGDINT GETSYSTEMTIME NT_GetTime "
                     "FB_LocalSystemTime "
                     "GETCURTASKINDEX FB_FileOpen FB_FileClose FB_FileRead FB_FileWrite FB_FormatString",
                     "part of TwinCAT's libraries, which this dialect does not have", nameItsDialect},
    UnsupportedGroup{"ADSREAD ADSWRITE ADSRDWRT",
                     "part of Tc2_System that needs an ADS router, which stc does not have",
                     "exchange data through Modbus, or write an {external} block"},
    UnsupportedGroup{"SysFileOpen SysFileClose SysFileRead SysFileWrite",
                     "part of CODESYS's system libraries, which stc does not have", supplyIt},
    UnsupportedGroup{"NOW SysTimeGetMs SysTimeRtcGet RD_SYS_T", "a vendor's clock, which stc does not have",
                     "use TIME() for the time since the start, or the RTC block for a date"},
    UnsupportedGroup{"TCP_CONNECT TCP_SEND TCP_RECEIVE TCP_CLOSE UDP_SEND MQTT_CONNECT MQTT_CONNECT_AUTH "
                     "MQTT_DISCONNECT MQTT_SEND MQTT_RECEIVE MQTT_SUBSCRIBE MQTT_UNSUBSCRIBE CLOUD_BEGIN "
                     "CLOUD_ADD_BOOL CLOUD_ADD_DINT CLOUD_ADD_REAL",
                     "one of OpenPLC's network blocks, and a scan in stc never waits for a network",
                     "exchange data through Modbus, or write an {external} block"},
    UnsupportedGroup{
        "DS18B20 DS18B20_2_OUT DS18B20_3_OUT DS18B20_4_OUT DS18B20_5_OUT PWM_CONTROLLER ADC_CONFIG "
        "ARDUINOCAN_CONF ARDUINOCAN_READ ARDUINOCAN_WRITE ARDUINOCAN_WRITE_WORD STM32CAN_CONF "
        "STM32CAN_READ STM32CAN_WRITE P1AM_INIT P1_08N P1_16N P1_08T P1_16TR P1_16CDR P1_04AD "
        "SM_8RELAY SM_16RELAY SM_8DIN SM_16DIN SM_4REL4IN SM_INDUSTRIAL SM_RTD SM_BAS SM_HOME "
        "SM_8MOSFET",
        "one of OpenPLC's blocks for a board's own hardware, which stc does not have",
        "use located variables in its place, or write an {external} block"},
    UnsupportedGroup{"python_eval python_poll python_gear",
                     "one of Beremiz's blocks that run Python, which a PLC from stc does not have",
                     "rewrite the code in ST, or as an {external} block"},
    UnsupportedGroup{"TONR S_ODT S_OFFDT S_PULSE SCALE_X NORM_X",
                     "part of Siemens's library, which stc does not have", supplyIt},
    UnsupportedGroup{
        "AXIS_REF MC_Power MC_Home MC_Stop MC_Halt MC_Reset MC_Jog MC_MoveAbsolute MC_MoveRelative "
        "MC_MoveVelocity MC_ReadStatus MC_ReadActualPosition",
        "part of PLCopen Motion Control, which stc does not have",
        "drive the axis through its inputs and outputs, or write an {external} block"},
};

} // namespace

bool isVendorsLibrary(std::string_view name) {
  static const NameSet libraries{"Util",       "SysMem",        "SysFile", "SysTime",
                                 "Tc2_System", "Tc2_Utilities", "Tc2_MC2"};
  return libraries.contains(name);
}

std::string describeUnsupported(std::string_view name) {
  // `__SYSTEM.ExceptionCode` is known by its first part, and `Util.BLINK` by its last.
  const std::vector<std::string_view> parts = split(name, '.');
  const std::string_view word = name.starts_with("__") ? parts.front() : parts.back();
  for (const UnsupportedGroup& group : unsupportedGroups) {
    for (const std::string_view known : split(group.names, ' ')) {
      if (sameName(known, word)) {
        return fmt::format("`{}` is {}; {}", name, group.what, group.advice);
      }
    }
  }
  return {};
}

} // namespace stc::sema
