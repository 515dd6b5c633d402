!> phasemat for Fortran 2018 programs: compile this file with yours, and link with -lphasemat.
!>
!> Conventions are those of the ABAQUS UMAT: components in the order 11, 22, 33, 12, 13, 23, and
!> engineering shear strains. Any number of threads may update one material at once.
module phasemat
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: phasemat_version

  !> The values of `stat`: success, an increment to retry smaller, a wrong material or argument.
  integer, parameter, public :: phasemat_ok = 0, phasemat_cut = 1, phasemat_refused = 2
  !> The values of `layout`, which is 10 NDI + NSHR. They have 6, 4, 3 and 1 components.
  integer, parameter, public :: phasemat_solid = 33, phasemat_plane_strain = 31, &
                                phasemat_plane_stress = 21, phasemat_uniaxial = 10

  !> A model with its constants. A copy shares them with the original: free only one of the two.
  type, public :: phasemat_material
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, free, state_size, state_name, is_symmetric, is_rate_dependent
    procedure, private :: update_point, update_batch
    generic :: update => update_point, update_batch
  end type

  interface
    type(c_ptr) function c_version() bind(c, name='phasemat_version')
      import
    end function

    type(c_ptr) function c_new(name, props, nprops) bind(c, name='phasemat_material_new')
      import
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: props(*)
      integer(c_size_t), value :: nprops
    end function

    subroutine c_free(material) bind(c, name='phasemat_material_free')
      import
      type(c_ptr), value :: material
    end subroutine

    pure integer(c_size_t) function c_state_size(material) bind(c, name='phasemat_state_size')
      import
      type(c_ptr), value :: material
    end function

    type(c_ptr) function c_state_name(material, index) bind(c, name='phasemat_state_name')
      import
      type(c_ptr), value :: material
      integer(c_size_t), value :: index
    end function

    pure integer(c_int) function c_symmetric(material) bind(c, name='phasemat_is_symmetric')
      import
      type(c_ptr), value :: material
    end function

    pure integer(c_int) function c_rate(material) bind(c, name='phasemat_is_rate_dependent')
      import
      type(c_ptr), value :: material
    end function

    integer(c_int) function c_update(material, layout, count, dstrain, dt, temperature, &
        temperatures, rotation, stress, state, tangent, energies, status) &
        bind(c, name='phasemat_update_batch')
      import
      type(c_ptr), value :: material
      integer(c_int), value :: layout
      integer(c_size_t), value :: count
      real(c_double), value :: dt, temperature
      real(c_double), intent(in) :: dstrain(*)
      real(c_double), intent(in), optional :: temperatures(*), rotation(*)
      real(c_double), intent(inout) :: stress(*), state(*)
      real(c_double), intent(inout), optional :: tangent(*), energies(*)
      integer(c_int), intent(out), optional :: status(*)
    end function

    integer(c_size_t) function c_error(buffer, capacity) bind(c, name='phasemat_error_message')
      import
      character(kind=c_char), intent(out) :: buffer(*)
      integer(c_size_t), value :: capacity
    end function

    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  !> The library's version, such as 0.2.0.
  function phasemat_version() result(version)
    character(:), allocatable :: version
    call from_c(c_version(), version)
  end function

  !> Makes the material of a name and the constants of its card, in place of any that it held.
  subroutine create(self, name, props, stat, errmsg)
    class(phasemat_material), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), contiguous, intent(in) :: props(:)
    integer, intent(out) :: stat
    character(*), intent(inout), optional :: errmsg

    call self%free()
    self%handle = c_new(trim(name)//c_null_char, props, size(props, kind=c_size_t))
    stat = merge(phasemat_ok, phasemat_refused, c_associated(self%handle))
    call explain(stat, errmsg)
  end subroutine

  !> Frees the material. Freeing it again does nothing.
  subroutine free(self)
    class(phasemat_material), intent(inout) :: self
    call c_free(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> The number of state variables at each point. All zero is the virgin state.
  pure integer function state_size(self)
    class(phasemat_material), intent(in) :: self
    state_size = int(c_state_size(self%handle))
  end function

  !> The name of a state variable, from 1; empty if there is none.
  function state_name(self, index) result(name)
    class(phasemat_material), intent(in) :: self
    integer, intent(in) :: index
    character(:), allocatable :: name
    call from_c(c_state_name(self%handle, int(index - 1, c_size_t)), name)
  end function

  !> Whether the tangent is always symmetric.
  pure logical function is_symmetric(self)
    class(phasemat_material), intent(in) :: self
    is_symmetric = c_symmetric(self%handle) /= 0
  end function

  !> Whether the increment of time affects the answer.
  pure logical function is_rate_dependent(self)
    class(phasemat_material), intent(in) :: self
    is_rate_dependent = c_rate(self%handle) /= 0
  end function

  !> Integrates one increment at one point. The arguments are those of phasemat_update in
  !> phasemat.h; tangent(i, j) is the derivative of stress(i) by dstrain(j).
  subroutine update_point(self, layout, dstrain, dt, temperature, stress, state, stat, &
                          tangent, rotation, energies, errmsg)
    class(phasemat_material), intent(in) :: self
    integer, intent(in) :: layout
    real(c_double), intent(in) :: dstrain(:), dt, temperature
    real(c_double), intent(inout) :: stress(:), state(:)
    integer, intent(out) :: stat
    real(c_double), intent(inout), optional :: tangent(:, :), energies(:)
    real(c_double), intent(in), optional :: rotation(:, :)
    character(*), intent(inout), optional :: errmsg
    integer :: n

    call begin(self, layout, n, stat, errmsg)
    call expect('dstrain', shape(dstrain), [n], stat, errmsg)
    call expect('stress', shape(stress), [n], stat, errmsg)
    call expect('state', shape(state), [self%state_size()], stat, errmsg)
    if (present(tangent)) call expect('tangent', shape(tangent), [n, n], stat, errmsg)
    if (present(rotation)) call expect('rotation', shape(rotation), [3, 3], stat, errmsg)
    if (present(energies)) call expect('energies', shape(energies), [3], stat, errmsg)
    if (stat /= phasemat_ok) return
    stat = c_update(self%handle, layout, 1_c_size_t, dstrain, dt, temperature, rotation=rotation, &
                    stress=stress, state=state, tangent=tangent, energies=energies)
    call explain(stat, errmsg)
  end subroutine

  !> The same at many points, which the last index of each array counts. `temperatures` overrides
  !> `temperature`. `stat` is the worst status, and `statuses` each point's.
  subroutine update_batch(self, layout, dstrain, dt, temperature, stress, state, stat, &
                          tangent, rotation, energies, errmsg, temperatures, statuses)
    class(phasemat_material), intent(in) :: self
    integer, intent(in) :: layout
    real(c_double), intent(in) :: dstrain(:, :), dt, temperature
    real(c_double), intent(inout) :: stress(:, :), state(:, :)
    integer, intent(out) :: stat
    real(c_double), intent(inout), optional :: tangent(:, :, :), energies(:, :)
    real(c_double), intent(in), optional :: rotation(:, :, :), temperatures(:)
    character(*), intent(inout), optional :: errmsg
    integer(c_int), intent(out), optional :: statuses(:)
    integer :: n, points

    points = size(dstrain, 2)
    call begin(self, layout, n, stat, errmsg)
    call expect('dstrain', shape(dstrain), [n, points], stat, errmsg)
    call expect('stress', shape(stress), [n, points], stat, errmsg)
    call expect('state', shape(state), [self%state_size(), points], stat, errmsg)
    if (present(tangent)) call expect('tangent', shape(tangent), [n, n, points], stat, errmsg)
    if (present(rotation)) call expect('rotation', shape(rotation), [3, 3, points], stat, errmsg)
    if (present(energies)) call expect('energies', shape(energies), [3, points], stat, errmsg)
    if (present(temperatures)) call expect('temperatures', shape(temperatures), [points], stat, errmsg)
    if (present(statuses)) call expect('statuses', shape(statuses), [points], stat, errmsg)
    if (stat /= phasemat_ok) then
      if (present(statuses)) statuses = stat
      return
    end if
    stat = c_update(self%handle, layout, int(points, c_size_t), dstrain, dt, temperature, &
                    temperatures, rotation, stress, state, tangent, energies, statuses)
    call explain(stat, errmsg)
  end subroutine

  !> Has the library check the material and the layout, on no points, and counts the components.
  subroutine begin(self, layout, components, stat, errmsg)
    class(phasemat_material), intent(in) :: self
    integer, intent(in) :: layout
    integer, intent(out) :: components, stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: no_stress(0), no_state(0)

    components = layout / 10 + mod(layout, 10)
    stat = c_update(self%handle, layout, 0_c_size_t, [0.0_c_double], 0.0_c_double, 0.0_c_double, &
                    stress=no_stress, state=no_state)
    call explain(stat, errmsg)
  end subroutine

  !> Refuses an array of the wrong shape, unless there is an error already.
  subroutine expect(name, found, wanted, stat, errmsg)
    character(*), intent(in) :: name
    integer, intent(in) :: found(:), wanted(:)
    integer, intent(inout) :: stat
    character(*), intent(inout), optional :: errmsg
    character(len=40) :: shapes(2)

    if (stat /= phasemat_ok .or. all(found == wanted)) return
    stat = phasemat_refused
    if (.not. present(errmsg)) return
    write (shapes(1), '(*(i0, :, ", "))') found
    write (shapes(2), '(*(i0, :, ", "))') wanted
    errmsg = name//' has the shape ('//trim(shapes(1))//'), but must have ('//trim(shapes(2))//')'
  end subroutine

  !> Fetches the library's text for a failure.
  subroutine explain(stat, errmsg)
    integer, intent(in) :: stat
    character(*), intent(inout), optional :: errmsg
    character(len=1025, kind=c_char) :: buffer
    integer(c_size_t) :: length

    if (stat == phasemat_ok .or. .not. present(errmsg)) return
    length = c_error(buffer, len(buffer, c_size_t))
    errmsg = buffer(1:length)
  end subroutine

  subroutine from_c(pointer, text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)

    text = ''
    if (.not. c_associated(pointer)) return
    call c_f_pointer(pointer, letters, [c_strlen(pointer)])
    text = transfer(letters, repeat(' ', size(letters)))
  end subroutine

end module
