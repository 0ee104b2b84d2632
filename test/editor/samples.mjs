import { zipSync } from 'fflate';

/** 100 are made and 140 asked for, so three rows move by 40/3 each and the distance is 40/sqrt(3), or 23.1. */
export const PLAN_LP = `Minimize
 cost: x + 2 y
Subject To
 plant_a: x <= 60
 plant_b: y <= 40
 demand: x + y >= 140
 spare: z <= 5
End
`;

/** The same model as a table. */
export const PLAN_CSV = `name,x,y,z,cone,b
plant_a,1,0,0,<=,60
plant_b,0,1,0,<=,40
demand,1,1,0,>=,140
spare,0,0,1,<=,5
`;

export const PLAN_VERDICT = 'Infeasible: the least change to the right-hand sides is 23.1';
/** With `demand` kept fixed, the two plants move by 20 each. */
export const STEERED_VERDICT = 'Infeasible: the least change to the right-hand sides is 28.3';

/** One cone, whose head is -1 and whose tail can be 0: the distance is 1. */
export const CONE_CSV = '0,0,1\n1,0,1\n0,1,1\n';

export const HOSTILE_NAMES = ['<img src=x>', '[a](command:x)', '=1+1'];
export const HOSTILE_CSV = HOSTILE_NAMES.reduce(
  (text, name, i) => text.replace(['plant_a', 'plant_b', 'demand'][i], name),
  PLAN_CSV,
);

/** A table of `rows` rows in which every second row contradicts the one before it. */
export function longTable(rows) {
  const row = (i) => `row_${i},1,${(i >> 1) % 7},${i % 2 ? `>=,${2 + (i % 13)}` : `<=,${-(i % 11)}`}\n`;
  return `name,x,y,cone,b\n${Array.from({ length: rows }, (_, i) => row(i)).join('')}`;
}

/** CONE_CSV as an NPZ file whose arrays are not called A and b. */
export function arraysFile() {
  const npy = (shape, values) => {
    const header = `{'descr': '<f8', 'fortran_order': False, 'shape': ${shape}, }`.padEnd(117) + '\n';
    const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1');
    return Buffer.concat([start, Buffer.from(Float64Array.from(values).buffer)]);
  };
  return zipSync({
    'design.npy': npy('(3, 2)', [0, 0, 1, 0, 0, 1]),
    'target.npy': npy('(3,)', [1, 1, 1]),
    'other.npy': npy('(5,)', [1, 2, 3, 4, 5]),
  });
}
