xof 0303txt 0032
template Mesh { <1> }
Frame { // c
Mesh m { 1; 0;0;0;; 1; 3;0,0,0;; MeshNormals { 1; 0;0;1;; 0; } "t"; } }
