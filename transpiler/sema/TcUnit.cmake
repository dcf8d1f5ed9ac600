# Puts TcUnit's library together: most of its assertions exist once for each type.

macro(stc_add_assertion file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${file})
  file(READ ${folder}/${file} text)
  string(CONFIGURE "${text}" text @ONLY)
  string(APPEND ASSERTIONS "${text}")
endmacro()

set(integers BOOL BYTE WORD DWORD LWORD SINT INT DINT LINT USINT UINT UDINT ULINT)
set(reals REAL LREAL)
set(times TIME LTIME DATE TIME_OF_DAY DATE_AND_TIME)

foreach(TYPE IN LISTS integers reals times)
  set(DELTA "")
  set(DIFFER "Expected <> Actual")
  set(no_tolerance "")
  if(TYPE IN_LIST reals)
    set(DELTA "Delta : ${TYPE}; ")
    set(DIFFER "__TcUnitDiffer(Expected, Actual, Delta)")
    set(no_tolerance "0, ")
    stc_add_assertion(tcunit_matrix.st.in)
  endif()
  stc_add_assertion(tcunit_value.st.in)
  if(NOT TYPE IN_LIST times)
    stc_add_assertion(tcunit_array.st.in)
  endif()

  # AssertEquals hands each of these types to its own assertion, which can print the values.
  string(REPLACE "_" "" class ${TYPE})
  string(APPEND POINTERS "expected${class}, actual${class} : POINTER TO ${TYPE}; ")
  string(APPEND CASES "    __SYSTEM.TYPE_CLASS.TYPE_${class}:
      expected${class} := Expected.pValue;
      actual${class} := Actual.pValue;
      AssertEquals_${TYPE}(expected${class}^, actual${class}^, ${no_tolerance}Message);\n")
endforeach()

foreach(TYPE IN LISTS integers reals times ITEMS STRING WSTRING)
  string(APPEND WRITERS "(* Writes a variable that the test could not assign, such as an input of the PLC. *)
FUNCTION WRITE_PROTECTED_${TYPE}
  VAR_INPUT Ptr : POINTER TO ${TYPE}; Value : ${TYPE}; END_VAR
  Ptr^ := Value;
END_FUNCTION\n\n")
endforeach()

stc_embed(tcunit.st.in tcunit.st)
