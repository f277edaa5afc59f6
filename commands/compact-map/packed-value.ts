/** The number of a value's prefix, from 1; and one more than the number that ends the value, or 0 if none does. */
export type PackedValue = readonly [prefix: number, number: number];
