// The full adder of adder.bench, from two half adders
module adder (a, b, cin, sum, cout);
  input a, b, cin;
  output sum, cout;
  wire half, both, ripple;
  half_adder low (a, b, half, both);
  half_adder high (.x(half), .y(cin), .s(sum), .c(ripple));
  or carry (cout, both, ripple);
endmodule

module half_adder (input x, y, output s, c);
  xor (s, x, y);
  and (c, x, y);
endmodule
