# The folders, in the order that includes follow: each may include itself and those before it.

# stc and a PLC both use these two.
stc_layers(hal/include)
stc_layers(runtime/shared)

# Freestanding, so it may not use the driver interface.
stc_layers(runtime/core USING runtime/shared)

# What `stc export` writes around a program, and the board that runs it.
stc_layers(runtime/firmware hal/microbit USING runtime/shared runtime/core)

# The small programs beside the PLC on a bootable disk.
stc_layers(runtime/image USING hal/include)

# The MQTT gateway, which knows a PLC only by its socket.
stc_layers(runtime/gateway USING hal/include runtime/shared)

stc_layers(
  runtime/os
  hal
  runtime/state
  runtime/io
  runtime/sim
  runtime/record
  runtime/realtime
  runtime/servers
  runtime/change
  runtime/start
  runtime/replay
  runtime/testing
  USING hal/include runtime/shared runtime/core)

stc_layers(
  transpiler/text
  transpiler/syntax
  transpiler/import
  transpiler/lower
  transpiler/ir
  transpiler/sema
  transpiler/optimise
  transpiler/codegen
  transpiler/project
  transpiler/wiring
  transpiler/toolchain
  transpiler/client
  transpiler/draw
  transpiler/report
  transpiler/verify
  transpiler/monitor
  transpiler/lsp
  transpiler/cli
  USING hal/include runtime/shared runtime/core)
