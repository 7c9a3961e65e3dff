//go:build !purego && (unix || windows)

#include "textflag.h"

// func enter(code *byte, frame *uint64, laneBytes, rounds, offset, stride int)
TEXT ·enter(SB), NOSPLIT, $8-48
	MOVQ code+0(FP), AX
	MOVQ frame+8(FP), DI
	MOVQ laneBytes+16(FP), CX
	MOVQ rounds+24(FP), R9
	MOVQ offset+32(FP), R8
	MOVQ stride+40(FP), R10
	CALL AX
	VZEROUPPER
	RET
