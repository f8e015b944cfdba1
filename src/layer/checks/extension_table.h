/*
 * Every device extension that the layer knows, without its "VK_". The layer cannot vouch for one
 * that is in neither list. tests/registry holds both lists against the Vulkan registry.
 */
#ifndef LAYER_CHECKS_EXTENSION_TABLE_H
#define LAYER_CHECKS_EXTENSION_TABLE_H

/* clang-format off */

/* These can reach a shared object unseen. A row is (name, how). */
#define UNFOLLOWED_EXTENSIONS(X) \
    X("ANDROID_external_memory_android_hardware_buffer", "it shares memory with another system") \
    X("ARM_data_graph", "its tensors can alias images") \
    X("ARM_data_graph_optical_flow", "its commands read and write images") \
    X("ARM_render_pass_striped", "it signals semaphores outside a batch's own list") \
    X("ARM_tensors", "its tensors can alias images") \
    X("FUCHSIA_buffer_collection", "it shares memory with another system") \
    X("FUCHSIA_external_memory", "it shares memory with another system") \
    X("FUCHSIA_external_semaphore", "it replaces a semaphore's payload") \
    X("HUAWEI_invocation_mask", "its commands bind an image outside any descriptor") \
    X("KHR_display_swapchain", "it creates swapchains by another command") \
    X("KHR_extended_flags", "it replaces an image's flags and usage") \
    X("KHR_external_fence_win32", "it replaces a fence's payload") \
    X("KHR_external_memory_win32", "it shares memory with another system") \
    X("KHR_external_semaphore_win32", "it replaces a semaphore's payload") \
    X("KHR_video_decode_queue", "its commands write pictures") \
    X("KHR_video_encode_quantization_map", "its commands read pictures") \
    X("KHR_video_encode_queue", "its commands read pictures") \
    X("KHR_video_queue", "its commands read pictures") \
    X("KHR_win32_keyed_mutex", "it shares memory with another system") \
    X("NVX_image_view_handle", "shaders reach images through its handles") \
    X("NV_copy_memory_indirect", "its commands copy to images") \
    X("NV_dedicated_allocation", "it dedicates memory by another structure") \
    X("NV_dedicated_allocation_image_aliasing", "it dedicates memory by another structure") \
    X("NV_external_compute_queue", "its queues take work from outside Vulkan") \
    X("NV_external_memory", "it shares memory with another system") \
    X("NV_external_memory_rdma", "it shares memory with another system") \
    X("NV_external_memory_win32", "it shares memory with another system") \
    X("NV_low_latency", "it signals semaphores outside a batch's own list") \
    X("NV_low_latency2", "it signals semaphores outside a batch's own list") \
    X("NV_optical_flow", "its commands read and write images") \
    X("NV_shading_rate_image", "its commands bind an image outside any descriptor") \
    X("NV_win32_keyed_mutex", "it shares memory with another system") \
    X("OHOS_external_memory", "it shares memory with another system") \
    X("QNX_external_memory_screen_buffer", "it shares memory with another system") \
    X("VALVE_descriptor_set_host_mapping", "the host can write descriptors through its mappings")

/* The layer follows these, or they cannot reach a shared object. */
#define FOLLOWED_EXTENSIONS(X) \
    X("AMDX_dense_geometry_format") X("AMDX_shader_enqueue") X("AMD_anti_lag") \
    X("AMD_buffer_marker") X("AMD_device_coherent_memory") X("AMD_display_native_hdr") \
    X("AMD_draw_indirect_count") X("AMD_gcn_shader") X("AMD_gpa_interface") \
    X("AMD_gpu_shader_half_float") X("AMD_gpu_shader_int16") \
    X("AMD_memory_overallocation_behavior") X("AMD_mixed_attachment_samples") \
    X("AMD_negative_viewport_height") X("AMD_pipeline_compiler_control") \
    X("AMD_rasterization_order") X("AMD_shader_ballot") X("AMD_shader_core_properties") \
    X("AMD_shader_core_properties2") X("AMD_shader_early_and_late_fragment_tests") \
    X("AMD_shader_explicit_vertex_parameter") X("AMD_shader_fragment_mask") \
    X("AMD_shader_image_load_store_lod") X("AMD_shader_info") X("AMD_shader_trinary_minmax") \
    X("AMD_texture_gather_bias_lod") X("ANDROID_external_format_resolve") \
    X("ARM_data_graph_instruction_set_tosa") X("ARM_data_graph_neural_accelerator_statistics") \
    X("ARM_format_pack") X("ARM_performance_counters_by_region") \
    X("ARM_pipeline_opacity_micromap") X("ARM_rasterization_order_attachment_access") \
    X("ARM_scheduling_controls") X("ARM_shader_core_builtins") X("ARM_shader_core_properties") \
    X("ARM_shader_instrumentation") X("ARM_tensor_controls") X("EXT_4444_formats") \
    X("EXT_astc_decode_mode") X("EXT_attachment_feedback_loop_dynamic_state") \
    X("EXT_attachment_feedback_loop_layout") X("EXT_blend_operation_advanced") \
    X("EXT_border_color_swizzle") X("EXT_buffer_device_address") X("EXT_calibrated_timestamps") \
    X("EXT_color_write_enable") X("EXT_conditional_rendering") X("EXT_conservative_rasterization") \
    X("EXT_cooperative_matrix_maintenance1") X("EXT_custom_border_color") X("EXT_custom_resolve") \
    X("EXT_debug_marker") X("EXT_depth_bias_control") X("EXT_depth_clamp_control") \
    X("EXT_depth_clamp_zero_one") X("EXT_depth_clip_control") X("EXT_depth_clip_enable") \
    X("EXT_depth_range_unrestricted") X("EXT_descriptor_buffer") X("EXT_descriptor_heap") \
    X("EXT_descriptor_indexing") X("EXT_device_address_binding_report") X("EXT_device_fault") \
    X("EXT_device_generated_commands") X("EXT_device_memory_report") X("EXT_discard_rectangles") \
    X("EXT_display_control") X("EXT_dynamic_rendering_unused_attachments") \
    X("EXT_extended_dynamic_state") X("EXT_extended_dynamic_state2") \
    X("EXT_extended_dynamic_state3") X("EXT_external_memory_acquire_unmodified") \
    X("EXT_external_memory_dma_buf") X("EXT_external_memory_host") X("EXT_external_memory_metal") \
    X("EXT_filter_cubic") X("EXT_fragment_density_map") X("EXT_fragment_density_map2") \
    X("EXT_fragment_density_map_offset") X("EXT_fragment_shader_interlock") \
    X("EXT_frame_boundary") X("EXT_full_screen_exclusive") X("EXT_global_priority") \
    X("EXT_global_priority_query") X("EXT_graphics_pipeline_library") X("EXT_hdr_metadata") \
    X("EXT_host_image_copy") X("EXT_host_query_reset") X("EXT_image_2d_view_of_3d") \
    X("EXT_image_compression_control") X("EXT_image_compression_control_swapchain") \
    X("EXT_image_drm_format_modifier") X("EXT_image_robustness") X("EXT_image_sliced_view_of_3d") \
    X("EXT_image_tiling_control") X("EXT_image_view_min_lod") X("EXT_index_type_uint8") \
    X("EXT_inline_uniform_block") X("EXT_legacy_dithering") X("EXT_legacy_vertex_attributes") \
    X("EXT_line_rasterization") X("EXT_load_store_op_none") X("EXT_map_memory_placed") \
    X("EXT_memory_budget") X("EXT_memory_decompression") X("EXT_memory_priority") \
    X("EXT_mesh_shader") X("EXT_metal_objects") X("EXT_multi_draw") \
    X("EXT_multisampled_render_to_single_sampled") X("EXT_multisampled_render_to_swapchain") \
    X("EXT_mutable_descriptor_type") X("EXT_nested_command_buffer") X("EXT_non_seamless_cube_map") \
    X("EXT_opacity_micromap") X("EXT_pageable_device_local_memory") X("EXT_pci_bus_info") \
    X("EXT_physical_device_drm") X("EXT_pipeline_creation_cache_control") \
    X("EXT_pipeline_creation_feedback") X("EXT_pipeline_library_group_handles") \
    X("EXT_pipeline_properties") X("EXT_pipeline_protected_access") X("EXT_pipeline_robustness") \
    X("EXT_post_depth_coverage") X("EXT_present_mode_fifo_latest_ready") X("EXT_present_timing") \
    X("EXT_primitive_restart_index") X("EXT_primitive_topology_list_restart") \
    X("EXT_primitives_generated_query") X("EXT_private_data") X("EXT_provoking_vertex") \
    X("EXT_queue_family_foreign") X("EXT_rasterization_order_attachment_access") \
    X("EXT_ray_tracing_invocation_reorder") X("EXT_rgba10x6_formats") X("EXT_robustness2") \
    X("EXT_sample_locations") X("EXT_sampler_filter_minmax") X("EXT_scalar_block_layout") \
    X("EXT_separate_stencil_usage") X("EXT_shader_64bit_indexing") X("EXT_shader_atomic_float") \
    X("EXT_shader_atomic_float2") X("EXT_shader_demote_to_helper_invocation") \
    X("EXT_shader_float8") X("EXT_shader_image_atomic_int64") X("EXT_shader_long_vector") \
    X("EXT_shader_module_identifier") X("EXT_shader_object") \
    X("EXT_shader_ocp_microscaling_types") X("EXT_shader_replicated_composites") \
    X("EXT_shader_split_barrier") X("EXT_shader_stencil_export") X("EXT_shader_subgroup_ballot") \
    X("EXT_shader_subgroup_partitioned") X("EXT_shader_subgroup_vote") X("EXT_shader_tile_image") \
    X("EXT_shader_uniform_buffer_unsized_array") X("EXT_shader_viewport_index_layer") \
    X("EXT_subgroup_size_control") X("EXT_subpass_merge_feedback") X("EXT_swapchain_maintenance1") \
    X("EXT_texel_buffer_alignment") X("EXT_texture_compression_astc_3d") \
    X("EXT_texture_compression_astc_hdr") X("EXT_tooling_info") X("EXT_transform_feedback") \
    X("EXT_validation_cache") X("EXT_vertex_attribute_divisor") \
    X("EXT_vertex_attribute_robustness") X("EXT_vertex_input_dynamic_state") \
    X("EXT_ycbcr_2plane_444_formats") X("EXT_ycbcr_image_arrays") \
    X("EXT_zero_initialize_device_memory") X("GGP_frame_token") X("GOOGLE_decorate_string") \
    X("GOOGLE_display_timing") X("GOOGLE_hlsl_functionality1") X("GOOGLE_user_type") \
    X("HUAWEI_cluster_culling_shader") X("HUAWEI_hdr_vivid") X("HUAWEI_subpass_shading") \
    X("IMG_filter_cubic") X("IMG_filter_linear_2d") X("IMG_format_pvrtc") \
    X("IMG_relaxed_line_rasterization") X("INTEL_performance_query") \
    X("INTEL_shader_integer_functions2") X("KHR_16bit_storage") X("KHR_8bit_storage") \
    X("KHR_acceleration_structure") X("KHR_bind_memory2") X("KHR_buffer_device_address") \
    X("KHR_calibrated_timestamps") X("KHR_compute_shader_derivatives") X("KHR_cooperative_matrix") \
    X("KHR_copy_commands2") X("KHR_copy_memory_indirect") X("KHR_create_renderpass2") \
    X("KHR_dedicated_allocation") X("KHR_device_address_commands") \
    X("KHR_deferred_host_operations") X("KHR_depth_clamp_zero_one") X("KHR_depth_stencil_resolve") \
    X("KHR_descriptor_update_template") X("KHR_device_fault") X("KHR_device_group") \
    X("KHR_draw_indirect_count") X("KHR_driver_properties") X("KHR_dynamic_rendering") \
    X("KHR_dynamic_rendering_local_read") X("KHR_external_fence") X("KHR_external_fence_fd") \
    X("KHR_external_memory") X("KHR_external_memory_fd") X("KHR_external_semaphore") \
    X("KHR_external_semaphore_fd") X("KHR_format_feature_flags2") \
    X("KHR_fragment_shader_barycentric") X("KHR_fragment_shading_rate") \
    X("KHR_get_memory_requirements2") X("KHR_global_priority") X("KHR_image_format_list") \
    X("KHR_imageless_framebuffer") X("KHR_incremental_present") X("KHR_index_type_uint8") \
    X("KHR_internally_synchronized_queues") X("KHR_line_rasterization") \
    X("KHR_load_store_op_none") X("KHR_maintenance1") X("KHR_maintenance10") \
    X("KHR_maintenance11") X("KHR_maintenance2") X("KHR_maintenance3") X("KHR_maintenance4") \
    X("KHR_maintenance5") X("KHR_maintenance6") X("KHR_maintenance7") X("KHR_maintenance8") \
    X("KHR_maintenance9") X("KHR_map_memory2") X("KHR_multiview") X("KHR_opacity_micromap") \
    X("KHR_performance_query") X("KHR_pipeline_binary") X("KHR_pipeline_executable_properties") \
    X("KHR_pipeline_library") X("KHR_portability_subset") X("KHR_present_id") X("KHR_present_id2") \
    X("KHR_present_mode_fifo_latest_ready") X("KHR_present_wait") X("KHR_present_wait2") \
    X("KHR_push_descriptor") X("KHR_ray_query") X("KHR_ray_tracing_maintenance1") \
    X("KHR_ray_tracing_pipeline") X("KHR_ray_tracing_position_fetch") \
    X("KHR_relaxed_block_layout") X("KHR_robustness2") X("KHR_sampler_mirror_clamp_to_edge") \
    X("KHR_sampler_ycbcr_conversion") X("KHR_separate_depth_stencil_layouts") \
    X("KHR_shader_abort") X("KHR_shader_atomic_int64") X("KHR_shader_bfloat16") \
    X("KHR_shader_clock") X("KHR_shader_constant_data") X("KHR_shader_draw_parameters") \
    X("KHR_shader_expect_assume") X("KHR_shader_float16_int8") X("KHR_shader_float_controls") \
    X("KHR_shader_float_controls2") X("KHR_shader_fma") X("KHR_shader_integer_dot_product") \
    X("KHR_shader_maximal_reconvergence") X("KHR_shader_non_semantic_info") \
    X("KHR_shader_quad_control") X("KHR_shader_relaxed_extended_instruction") \
    X("KHR_shader_subgroup_extended_types") X("KHR_shader_subgroup_rotate") \
    X("KHR_shader_subgroup_uniform_control_flow") X("KHR_shader_terminate_invocation") \
    X("KHR_shader_untyped_pointers") X("KHR_shared_presentable_image") X("KHR_spirv_1_4") \
    X("KHR_storage_buffer_storage_class") X("KHR_swapchain") X("KHR_swapchain_maintenance1") \
    X("KHR_swapchain_mutable_format") X("KHR_synchronization2") X("KHR_timeline_semaphore") \
    X("KHR_unified_image_layouts") X("KHR_uniform_buffer_standard_layout") \
    X("KHR_variable_pointers") X("KHR_vertex_attribute_divisor") X("KHR_video_decode_av1") \
    X("KHR_video_decode_h264") X("KHR_video_decode_h265") X("KHR_video_decode_vp9") \
    X("KHR_video_encode_av1") X("KHR_video_encode_feedback2") X("KHR_video_encode_h264") \
    X("KHR_video_encode_h265") X("KHR_video_encode_intra_refresh") X("KHR_video_maintenance1") \
    X("KHR_video_maintenance2") X("KHR_vulkan_memory_model") \
    X("KHR_workgroup_memory_explicit_layout") X("KHR_zero_initialize_workgroup_memory") \
    X("MESA_image_alignment_control") X("MSFT_layered_driver") X("NVX_binary_import") \
    X("NVX_multiview_per_view_attributes") X("NV_acquire_winrt_display") \
    X("NV_clip_space_w_scaling") X("NV_cluster_acceleration_structure") \
    X("NV_command_buffer_inheritance") X("NV_compute_occupancy_priority") \
    X("NV_compute_shader_derivatives") X("NV_cooperative_matrix") X("NV_cooperative_matrix2") \
    X("NV_cooperative_matrix_decode_vector") X("NV_cooperative_vector") \
    X("NV_corner_sampled_image") X("NV_coverage_reduction_mode") X("NV_cuda_kernel_launch") \
    X("NV_descriptor_pool_overallocation") X("NV_device_diagnostic_checkpoints") \
    X("NV_device_diagnostics_config") X("NV_device_generated_commands") \
    X("NV_device_generated_commands_compute") X("NV_displacement_micromap") \
    X("NV_extended_sparse_address_space") X("NV_fill_rectangle") \
    X("NV_fragment_coverage_to_color") X("NV_fragment_shader_barycentric") \
    X("NV_fragment_shading_rate_enums") X("NV_framebuffer_mixed_samples") \
    X("NV_geometry_shader_passthrough") X("NV_glsl_shader") X("NV_inherited_viewport_scissor") \
    X("NV_linear_color_attachment") X("NV_memory_decompression") X("NV_mesh_shader") \
    X("NV_partitioned_acceleration_structure") X("NV_per_stage_descriptor_set") \
    X("NV_present_barrier") X("NV_present_metering") X("NV_push_constant_bank") \
    X("NV_raw_access_chains") X("NV_ray_tracing") X("NV_ray_tracing_invocation_reorder") \
    X("NV_ray_tracing_linear_swept_spheres") X("NV_ray_tracing_motion_blur") \
    X("NV_ray_tracing_validation") X("NV_representative_fragment_test") \
    X("NV_sample_mask_override_coverage") X("NV_scissor_exclusive") \
    X("NV_shader_atomic_float16_vector") X("NV_shader_image_footprint") X("NV_shader_sm_builtins") \
    X("NV_shader_subgroup_partitioned") X("NV_viewport_array2") X("NV_viewport_swizzle") \
    X("QCOM_cooperative_matrix_conversion") X("QCOM_data_graph_model") \
    X("QCOM_elapsed_timer_query") X("QCOM_filter_cubic_clamp") X("QCOM_filter_cubic_weights") \
    X("QCOM_fragment_density_map_offset") X("QCOM_image_processing") X("QCOM_image_processing2") \
    X("QCOM_image_processing3") X("QCOM_multiview_per_view_render_areas") \
    X("QCOM_multiview_per_view_viewports") X("QCOM_queue_perf_hint") \
    X("QCOM_render_pass_shader_resolve") X("QCOM_render_pass_store_ops") \
    X("QCOM_render_pass_transform") X("QCOM_rotated_copy_commands") \
    X("QCOM_shader_multiple_wait_queues") X("QCOM_tile_memory_heap") X("QCOM_tile_properties") \
    X("QCOM_tile_shading") X("QCOM_ycbcr_degamma") X("SEC_amigo_profiling") \
    X("SEC_pipeline_cache_incremental_mode") X("SEC_throttle_hint") \
    X("VALVE_fragment_density_map_layered") X("VALVE_mutable_descriptor_type") \
    X("VALVE_shader_mixed_float_dot_product") X("VALVE_video_encode_rgb_conversion")

/* clang-format on */

#endif
