var -3..3: x;
var 0..3: y;
var -30..30: z;
constraint z = pow(x, y) + pow(x, 2);
