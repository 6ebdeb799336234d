/** The colours that a filter makes of white noise, by number. */
export const FILTERED_COLOURS = { white: 0, pink: 1, brown: 2, blue: 3, violet: 4, grey: 5, gray: 5 };

export const VELVET_PER_SECOND = 2205;
