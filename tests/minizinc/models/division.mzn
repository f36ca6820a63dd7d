var -7..7: x;
var -3..3: y;
var int: quotient = x div y;
var int: remainder = x mod y;
constraint abs(quotient) * y != remainder;
