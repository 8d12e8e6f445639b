//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// STORE writes a register to the block, and adds to R11 a bit for each of its four words that is zero.
#define STORE(register, index) \
	VMOVDQU   register, (32*index)(DI); \
	VPCMPEQQ  Y9, register, register;   \
	VMOVMSKPD register, AX;             \
	SHLL      $(4*index), AX;           \
	ORL       AX, R11

// func nextAVX2(bits []byte, lanes []Lane, blocks int, out *Block) (done int, nonzero uint32)
TEXT ·nextAVX2(SB), NOSPLIT, $0-76
	MOVQ  bits_base+0(FP), R12
	MOVQ  lanes_base+24(FP), R8
	MOVQ  lanes_len+32(FP), R9
	IMULQ $Lane__size, R9
	ADDQ  R8, R9                // the end of the lanes
	MOVQ  blocks+48(FP), R10
	XORQ  CX, CX                // the blocks done
	XORL  R11, R11
	VPCMPEQB Y10, Y10, Y10

block:
	CMPQ    CX, R10
	JGE     finish
	INCQ    CX
	VMOVDQA Y10, Y0
	VMOVDQA Y10, Y1
	VMOVDQA Y10, Y2
	VMOVDQA Y10, Y3
	VMOVDQA Y10, Y4
	VMOVDQA Y10, Y5
	VMOVDQA Y10, Y6
	VMOVDQA Y10, Y7
	MOVQ    R8, SI
	CMPQ    SI, R9
	JEQ     found
	PCALIGN $32

lane:
	MOVQ    Lane_Offset(SI), BX
	LEAQ    (R12)(BX*1), AX
	ADDQ    Lane_Row(SI), AX
	VPAND   (AX), Y0, Y0
	VPAND   32(AX), Y1, Y1
	VPAND   64(AX), Y2, Y2
	VPAND   96(AX), Y3, Y3
	VPAND   128(AX), Y4, Y4
	VPAND   160(AX), Y5, Y5
	VPAND   192(AX), Y6, Y6
	VPAND   224(AX), Y7, Y7
	ADDQ    Lane_Step(SI), BX
	MOVQ    BX, DX
	SUBQ    Lane_Period(SI), DX
	CMOVQCC DX, BX
	MOVQ    BX, Lane_Offset(SI)
	ADDQ    $Lane__size, SI
	CMPQ    SI, R9
	JNE     lane

	VPOR   Y0, Y1, Y8
	VPOR   Y2, Y3, Y9
	VPOR   Y4, Y8, Y8
	VPOR   Y5, Y9, Y9
	VPOR   Y6, Y8, Y8
	VPOR   Y7, Y9, Y9
	VPOR   Y8, Y9, Y8
	VPTEST Y8, Y8
	JEQ    block

found:
	MOVQ  out+56(FP), DI
	VPXOR Y9, Y9, Y9
	STORE(Y0, 0)
	STORE(Y1, 1)
	STORE(Y2, 2)
	STORE(Y3, 3)
	STORE(Y4, 4)
	STORE(Y5, 5)
	STORE(Y6, 6)
	STORE(Y7, 7)
	NOTL  R11

finish:
	VZEROUPPER
	MOVQ CX, done+64(FP)
	MOVL R11, nonzero+72(FP)
	RET
