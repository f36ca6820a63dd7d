var 0..5: a;
var int: u;
var int: w;
var int: z;
constraint u * u <= a + 5 /\ w = a * u;
constraint z = 3 + if a > 2 then u elseif a > 1 then 7 else w endif;
