% The cayleyviz atlas. Compile it in this folder with: mpost atlas.mp
% A fragment expects the origin (a, b), the unit u, the colours hyp, par and ell,
% and for a vector field the macro myarrow.
prologues := 3;
outputformat := "svg";
numeric a, b, u; a := 0; b := 0;
color hyp, par, ell;
{colours}
def myarrow = drawarrow enddef;
ahlength := 2.2pt;
def frame(expr umin, umax, vmin, vmax) =
  begingroup save box; path box;
  box := ((umin, vmin)--(umax, vmin)--(umax, vmax)--(umin, vmax)--cycle) scaled u shifted (a, b);
  clip currentpicture to box;
  draw box withpen pencircle scaled 0.4pt;
  endgroup
enddef;
