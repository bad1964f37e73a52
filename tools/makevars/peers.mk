# missSBM's dependencies need C++17, which is not the default before R 4.3.
CXX = g++ -std=gnu++17
CXXFLAGS = -O2
