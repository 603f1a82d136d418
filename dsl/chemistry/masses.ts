/** In g/mol: IUPAC's abridged standard atomic weights, and a long-lived isotope where there is none. */
const WEIGHTS = `H 1.008 He 4.0026 Li 6.94 Be 9.0122 B 10.81 C 12.011 N 14.007 O 15.999 F 18.998 Ne 20.18
  Na 22.99 Mg 24.305 Al 26.982 Si 28.085 P 30.974 S 32.06 Cl 35.45 Ar 39.95 K 39.098 Ca 40.078
  Sc 44.956 Ti 47.867 V 50.942 Cr 51.996 Mn 54.938 Fe 55.845 Co 58.933 Ni 58.693 Cu 63.546 Zn 65.38
  Ga 69.723 Ge 72.63 As 74.922 Se 78.971 Br 79.904 Kr 83.798 Rb 85.468 Sr 87.62 Y 88.906 Zr 91.224
  Nb 92.906 Mo 95.95 Tc 98.906 Ru 101.07 Rh 102.91 Pd 106.42 Ag 107.87 Cd 112.41 In 114.82 Sn 118.71
  Sb 121.76 Te 127.6 I 126.9 Xe 131.29 Cs 132.91 Ba 137.33 La 138.91 Ce 140.12 Pr 140.91 Nd 144.24
  Pm 144.91 Sm 150.36 Eu 151.96 Gd 157.25 Tb 158.93 Dy 162.5 Ho 164.93 Er 167.26 Tm 168.93 Yb 173.05
  Lu 174.97 Hf 178.49 Ta 180.95 W 183.84 Re 186.21 Os 190.23 Ir 192.22 Pt 195.08 Au 196.97 Hg 200.59
  Tl 204.38 Pb 207.2 Bi 208.98 Rn 222.02 Ra 226.03 Ac 227.03 Th 232.04 Pa 231.04 U 238.03 Np 237.05
  Pu 239.05 Am 241.06 Cm 247.07`;

const pairsIn = (text: string) =>
  new Map([...text.matchAll(/(\w+) (\S+)/g)].map(([, symbol, value]) => [symbol, Number(value)]));

export const ATOMIC_WEIGHTS: ReadonlyMap<string, number> = pairsIn(WEIGHTS);

/** The oxidation states that the test for chemical oxygen demand leaves. Ammonium is not oxidised. */
export const OXIDISED_STATES: ReadonlyMap<string, number> = pairsIn(
  "H 1 O -2 C 4 N -3 S 6 P 5 Fe 3 Mn 2 Na 1 K 1 Ca 2 Mg 2 Al 3 Si 4 B 3 F -1 Cl -1",
);

/** In g of O2 for each mole of electrons, as wastewater models take it. */
export const OXYGEN_PER_ELECTRON = 8;
