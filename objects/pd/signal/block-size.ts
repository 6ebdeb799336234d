/** Pd's block size outside any [block~], on which some of its objects count wherever they are. */
export const USUAL_BLOCK_SIZE = 64;
