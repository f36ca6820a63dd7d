var 0..4: a;
var -2..2: b;
var int: c = if a > 2 then b elseif a = b then 9 else a - b endif;
constraint if b < 0 then c != 2 else a mod 2 = 0 endif;
