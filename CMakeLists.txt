cmake_minimum_required(VERSION 3.20...3.31)
project(curvemap LANGUAGES CXX)

option(CURVEMAP_WERROR "Treat compiler warnings as errors" OFF)
option(CURVEMAP_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS kernel/*.cpp)
nanobind_add_module(_kernel NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_kernel PRIVATE kernel)
target_link_libraries(_kernel PRIVATE Threads::Threads)

# Each folder is compiled as one file, in half the time. So its private names must all differ.
set_target_properties(_kernel PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# GCC rations inlining in a large file, which would cost the kernel 7% more instructions.
target_compile_options(_kernel PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=120>)

# The error bounds assume that each operation is rounded once, exactly as it is written.
if(MSVC)
  target_compile_options(_kernel PRIVATE /fp:precise /utf-8 /W3)
else()
  target_compile_options(_kernel PRIVATE -ffp-contract=off -fno-fast-math -fno-math-errno
                                         -Wall -Wextra -Wshadow)
endif()

if(CURVEMAP_WERROR)
  target_compile_options(_kernel PRIVATE $<IF:$<BOOL:${MSVC}>,/WX,-Werror>)
endif()
if(CURVEMAP_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(_kernel PRIVATE ${sanitizers} -O1 -fno-omit-frame-pointer)
  target_compile_definitions(_kernel PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_kernel PRIVATE ${sanitizers})
endif()

install(TARGETS _kernel LIBRARY DESTINATION curvemap)
