; What numba's code expects of its C runtime, over the C library's allocator. A module has one thread.
; numba's sizes stay 64 bits wide, while pointers have 32.

%Block = type { i32, ptr, ptr, i32 } ; references, destructor, data, and whether the data was allocated apart

declare ptr @malloc(i32)
declare ptr @realloc(ptr, i32)
declare void @free(ptr)

define ptr @allocate(i64 %size) {
  %fits = icmp ult i64 %size, 2147483648
  br i1 %fits, label %ask, label %refuse
ask:
  %narrow = trunc i64 %size to i32
  %memory = call ptr @malloc(i32 %narrow)
  ret ptr %memory
refuse:
  ret ptr null
}

; The data follows the block, on malloc's 16-byte boundary. WebAssembly needs no more alignment than that.
define ptr @NRT_MemInfo_alloc_aligned(i64 %size, i32 %alignment) {
  %total = add i64 %size, 16
  %block = call ptr @allocate(i64 %total)
  %failed = icmp eq ptr %block, null
  br i1 %failed, label %done, label %fill
fill:
  %data = getelementptr i8, ptr %block, i32 16
  %fields = insertvalue %Block { i32 1, ptr null, ptr null, i32 0 }, ptr %data, 2
  store %Block %fields, ptr %block
  br label %done
done:
  ret ptr %block
}

; A list, whose data can grow.
define ptr @NRT_MemInfo_new_varsize_dtor(i64 %size, ptr %destructor) {
  %block = call ptr @malloc(i32 16)
  %data = call ptr @allocate(i64 %size)
  %no_block = icmp eq ptr %block, null
  %no_data = icmp eq ptr %data, null
  %failed = or i1 %no_block, %no_data
  br i1 %failed, label %refuse, label %fill
fill:
  %some = insertvalue %Block { i32 1, ptr null, ptr null, i32 1 }, ptr %destructor, 1
  %fields = insertvalue %Block %some, ptr %data, 2
  store %Block %fields, ptr %block
  ret ptr %block
refuse:
  ret ptr null
}

define ptr @NRT_MemInfo_varsize_realloc(ptr %block, i64 %size) {
  %field = getelementptr %Block, ptr %block, i32 0, i32 2
  %old = load ptr, ptr %field
  %narrow = trunc i64 %size to i32
  %new = call ptr @realloc(ptr %old, i32 %narrow)
  store ptr %new, ptr %field
  ret ptr %new
}

define ptr @NRT_MemInfo_data_fast(ptr %block) {
  %field = getelementptr %Block, ptr %block, i32 0, i32 2
  %data = load ptr, ptr %field
  ret ptr %data
}

define void @NRT_incref(ptr %block) {
  %absent = icmp eq ptr %block, null
  br i1 %absent, label %done, label %count
count:
  %before = load i32, ptr %block
  %after = add i32 %before, 1
  store i32 %after, ptr %block
  br label %done
done:
  ret void
}

define void @NRT_decref(ptr %block) {
  %absent = icmp eq ptr %block, null
  br i1 %absent, label %done, label %count
count:
  %before = load i32, ptr %block
  %after = sub i32 %before, 1
  store i32 %after, ptr %block
  %unused = icmp eq i32 %after, 0
  br i1 %unused, label %release, label %done
release:
  call void @release(ptr %block)
  br label %done
done:
  ret void
}

define void @release(ptr %block) noinline {
  %fields = load %Block, ptr %block
  %apart = extractvalue %Block %fields, 3
  %is_list = icmp ne i32 %apart, 0
  br i1 %is_list, label %list, label %done
list:
  %destructor = extractvalue %Block %fields, 1
  %data = extractvalue %Block %fields, 2
  call void %destructor(ptr %data)
  call void @free(ptr %data)
  br label %done
done:
  call void @free(ptr %block)
  ret void
}

; New strides for an array in C order. For any other it answers 0, and the kernel then raises.
define i32 @numba_attempt_nocopy_reshape(
  i64 %rank, ptr %shape, ptr %strides, i64 %new_rank, ptr %new_shape, ptr %new_strides, i64 %item, i32 %fortran
) {
start:
  br label %check
check:
  %axes_left = phi i64 [ %rank, %start ], [ %axis, %compare ]
  %expected = phi i64 [ %item, %start ], [ %next_expected, %compare ]
  %checked = icmp eq i64 %axes_left, 0
  br i1 %checked, label %fill, label %compare
compare:
  %axis = sub i64 %axes_left, 1
  %length_at = getelementptr i64, ptr %shape, i64 %axis
  %length = load i64, ptr %length_at
  %stride_at = getelementptr i64, ptr %strides, i64 %axis
  %stride = load i64, ptr %stride_at
  %next_expected = mul i64 %expected, %length
  %in_order = icmp eq i64 %stride, %expected
  %single = icmp eq i64 %length, 1
  %suits = or i1 %in_order, %single
  br i1 %suits, label %check, label %refuse
fill:
  %new_left = phi i64 [ %new_rank, %check ], [ %new_axis, %write ]
  %step = phi i64 [ %item, %check ], [ %next_step, %write ]
  %filled = icmp eq i64 %new_left, 0
  br i1 %filled, label %done, label %write
write:
  %new_axis = sub i64 %new_left, 1
  %new_stride_at = getelementptr i64, ptr %new_strides, i64 %new_axis
  store i64 %step, ptr %new_stride_at
  %new_length_at = getelementptr i64, ptr %new_shape, i64 %new_axis
  %new_length = load i64, ptr %new_length_at
  %next_step = mul i64 %step, %new_length
  br label %fill
done:
  ret i32 1
refuse:
  ret i32 0
}

; The 128-bit product behind numba's overflow checks. The code generator calls it with each number in two halves.
define void @__multi3(ptr %product, i64 %a, i64 %a_high, i64 %b, i64 %b_high) noinline optnone {
  %a0 = and i64 %a, 4294967295
  %a1 = lshr i64 %a, 32
  %b0 = and i64 %b, 4294967295
  %b1 = lshr i64 %b, 32
  %p00 = mul i64 %a0, %b0
  %p10 = mul i64 %a1, %b0
  %p01 = mul i64 %a0, %b1
  %p11 = mul i64 %a1, %b1
  %carry0 = lshr i64 %p00, 32
  %middle = add i64 %p10, %carry0
  %middle_low = and i64 %middle, 4294967295
  %carry1 = lshr i64 %middle, 32
  %other = add i64 %p01, %middle_low
  %carry2 = lshr i64 %other, 32
  %cross0 = mul i64 %a, %b_high
  %cross1 = mul i64 %a_high, %b
  %sum0 = add i64 %p11, %carry1
  %sum1 = add i64 %sum0, %carry2
  %sum2 = add i64 %sum1, %cross0
  %high = add i64 %sum2, %cross1
  %low = mul i64 %a, %b
  store i64 %low, ptr %product
  %high_at = getelementptr i64, ptr %product, i32 1
  store i64 %high, ptr %high_at
  ret void
}

declare i32 @ENTRY(ptr, ptr, ptr, i32, ptr, i32)

; Returns how many numbers the outcome has, or -1 if the kernel raised.
define i32 @solve(ptr %inputs, i32 %n_inputs, ptr %outputs, i32 %room) {
  %count = alloca i32
  %exception = alloca ptr
  %status = call i32 @ENTRY(ptr %count, ptr %exception, ptr %inputs, i32 %n_inputs, ptr %outputs, i32 %room)
  %returned = icmp eq i32 %status, 0
  %written = load i32, ptr %count
  %answer = select i1 %returned, i32 %written, i32 -1
  ret i32 %answer
}
