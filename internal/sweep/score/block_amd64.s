//go:build !purego

#include "textflag.h"

#define EACH(DO) DO(0, Y0); DO(32, Y1); DO(64, Y2); DO(96, Y3); DO(128, Y4); DO(160, Y5); \
	DO(192, Y6); DO(224, Y7); DO(256, Y8); DO(288, Y9); DO(320, Y10); DO(352, Y11)

#define CLEAR(at, sums) VPXOR sums, sums, sums
#define ADD(at, sums) VPADDSW at(DX), sums, sums
#define LARGEST(at, sums) VPMAXSW sums, Y12, Y12
#define STORE(at, sums) VMOVDQU sums, at(DI)

// func nextBlockAVX2(terms []int16, lanes []lane, blocks int, cut int16, out *block) (done int)
TEXT ·nextBlockAVX2(SB), NOSPLIT, $0-80
	MOVQ    terms_base+0(FP), SI
	MOVQ    lanes_base+24(FP), R8
	MOVQ    lanes_len+32(FP), R9
	SHLQ    $4, R9
	ADDQ    R8, R9                  // the end of the lanes
	MOVQ    blocks+48(FP), R10
	MOVWLSX cut+56(FP), AX
	VMOVD   AX, X13
	VPBROADCASTW X13, Y13
	XORQ    R11, R11                // done

block:
	EACH(CLEAR)
	MOVQ R8, BX

lane:
	MOVL    (BX), AX
	LEAQ    (SI)(AX*2), DX
	EACH(ADD)
	ADDL    4(BX), AX
	MOVL    AX, CX
	SUBL    12(BX), CX
	CMPL    AX, 8(BX)
	CMOVLCC CX, AX
	MOVL    AX, (BX)
	ADDQ    $16, BX
	CMPQ    BX, R9
	JB      lane

	INCQ      R11
	VMOVDQU   Y0, Y12
	EACH(LARGEST)
	VPCMPGTW  Y12, Y13, Y12         // where the cut is above every sum
	VPMOVMSKB Y12, AX
	CMPL      AX, $-1
	JNE       end
	CMPQ      R11, R10
	JB        block

end:
	MOVQ out+64(FP), DI
	EACH(STORE)
	MOVQ R11, done+72(FP)
	VZEROUPPER
	RET
