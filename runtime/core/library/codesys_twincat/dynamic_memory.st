(* Tc3_DynamicMemory: buffers from the arena of __NEW, with an account of them. *)

INTERFACE I_DynMem_Manager
  METHOD Alloc : PVOID VAR_INPUT nSize : UDINT; bReset : BOOL; END_VAR END_METHOD
  METHOD Free VAR_INPUT p : REFERENCE TO PVOID; nSize : UDINT; END_VAR END_METHOD
END_INTERFACE

(* Hands out memory with its methods Alloc and Free, and counts what is in use. *)
FUNCTION_BLOCK FB_DynMem_Manager IMPLEMENTS I_DynMem_Manager
  VAR allocated : ULINT; buffers : UDINT; END_VAR
  PROPERTY nAllocatedSize : ULINT GET nAllocatedSize := allocated; END_GET END_PROPERTY
  PROPERTY nBufferCount : UDINT GET nBufferCount := buffers; END_GET END_PROPERTY

  (* The memory is all zeros, whatever bReset says. Its size is kept in the eight bytes before it. *)
  METHOD Alloc : PVOID
    VAR_INPUT nSize : UDINT; bReset : BOOL; END_VAR
    VAR block : POINTER TO UDINT; END_VAR
    RETURN (nSize = 0);
    block := __NEW(BYTE, TO_LINT(nSize) + 8);
    RETURN (block = 0);
    block^ := nSize;
    allocated := allocated + nSize;
    buffers := buffers + 1;
    Alloc := block + 8;
  END_METHOD

  METHOD Free
    VAR_INPUT p : REFERENCE TO PVOID; nSize : UDINT; END_VAR
    VAR block : POINTER TO UDINT; END_VAR
    RETURN (p = 0);
    block := p - 8;
    p := 0;
    allocated := allocated - block^;
    buffers := buffers - 1;
    __DELETE(block);
  END_METHOD
END_FUNCTION_BLOCK

(* The same as FB_DynMem_Manager, with Free2, which needs no size. *)
FUNCTION_BLOCK FB_DynMem_Manager2 EXTENDS FB_DynMem_Manager
  METHOD Free2
    VAR_INPUT p : REFERENCE TO PVOID; END_VAR
    Free(p, 0);
  END_METHOD
END_FUNCTION_BLOCK

(* A buffer whose size can change. Its memory comes from the manager that FB_Init is given. *)
FUNCTION_BLOCK FB_DynMem_Buffer
  VAR manager : I_DynMem_Manager; buffer : PVOID; size : UDINT; END_VAR
  PROPERTY bAvailable : BOOL GET bAvailable := buffer <> 0; END_GET END_PROPERTY
  PROPERTY nBufferSize : UDINT GET nBufferSize := size; END_GET END_PROPERTY
  PROPERTY pBuffer : PVOID GET pBuffer := buffer; END_GET END_PROPERTY

  METHOD FB_Init : BOOL
    VAR_INPUT bInitRetains, bInCopyCode : BOOL; ipMemMan : I_DynMem_Manager; END_VAR
    manager := ipMemMan;
  END_METHOD

  METHOD FB_Exit : BOOL
    VAR_INPUT bInCopyCode : BOOL; END_VAR
    DeleteBuffer();
  END_METHOD

  METHOD CreateBuffer : BOOL
    VAR_INPUT nSize : UDINT; bReset : BOOL; END_VAR
    CreateBuffer := Resize(nSize, FALSE, bReset);
  END_METHOD

  METHOD DeleteBuffer : BOOL
    DeleteBuffer := buffer <> 0;
    IF DeleteBuffer THEN manager.Free(buffer, size); END_IF
    size := 0;
  END_METHOD

  METHOD Clear : BOOL
    Clear := MEMSET(buffer, 0, size) > 0;
  END_METHOD

  (* When there is no room, the buffer stays as it is. *)
  METHOD Resize : BOOL
    VAR_INPUT nSize : UDINT; bPreserve, bReset : BOOL; END_VAR
    VAR fresh : PVOID; END_VAR
    RETURN (manager = 0);
    fresh := manager.Alloc(nSize, bReset);
    RETURN (fresh = 0);
    IF bPreserve THEN MEMCPY(fresh, buffer, MIN(size, nSize)); END_IF
    DeleteBuffer();
    buffer := fresh;
    size := nSize;
    Resize := TRUE;
  END_METHOD
END_FUNCTION_BLOCK
