include "globals.mzn";
array[1..4] of var 1..3: bin;
array[1..3] of var 0..7: load;
constraint bin_packing_load(load, bin, [5, 3, 3, 2]) /\ bin_packing(6, bin, [1, 2, 3, 4]);
constraint bin_packing_capa([4, 2, 9], bin, [1, 2, 1, 3]);
