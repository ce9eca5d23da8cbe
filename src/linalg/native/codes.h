// Vectors of one byte a number. They are a quarter of the memory to read, and tell which rows are worth an exact score.
#pragma once

#include "path.h"

// A sum of kMaxWidth of their products stays within 32 bits.
constexpr float kLargestCode = 127, kLargestQueryCode = 16000;

// Rounds to whole numbers from −largest to largest, and gives what to multiply them by.
template <typename Code>
float encode(const float* vector, size_t rank, float largest, Code* codes) {
  float longest = 0;
  for (size_t j = 0; j < rank; j++) longest = std::max(longest, std::fabs(vector[j]));
  const float scale = longest / largest;
  for (size_t j = 0; j < rank; j++) {
    const float code = vector[j] / scale;
    codes[j] = std::fabs(code) <= largest + 1 ? Code(code + std::copysign(0.5f, code)) : 0;
  }
  return scale;
}

struct CodedRows {
  // count × width, padded with zeros.
  int8_t* codes;
  size_t count, rank, width;
  // By row: what to multiply its codes by, and how far its product with a query of length 1 may then be off.
  float *scales, *errors;
};

void encodeRows(const RowSelection& selection, const CodedRows& out);

// Writes the rows that may be among the k with the largest dot products, in rising order, and gives how many there are.
size_t shortlistRows(const CodedRows& coded, const float* query, size_t k, int32_t* rows);
