% Writes samples with GNU Octave. Arrays hold 0, 1, 2... column by column.

cells = {[0 1], zeros(0, 3); 'é脳', 0};
flags = [true false];
people = struct('name', {'a', 'b'}, 'age', {0, [0; 1]});
short = {['ab'; 'cd'], 'abc', ['a'; 'b'; 'c'], 0};  % Octave 7.3 overstates the size of two of these
small = int16(reshape(0:5, 2, 3));
save -v6 octave6.mat cells flags people short small
save -v7 octave7.mat cells flags people short small
