/** fast-check's settings: seeded and quick. PROPERTY_SCALE=100 runs a hundred times as many cases, PROPERTY_SEED others. */
export const propertyRuns = (count) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 7),
  numRuns: count * Number(process.env.PROPERTY_SCALE ?? 1),
});
