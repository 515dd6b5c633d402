! Checks the Fortran module. A failed check stops the program with its name.
program check_module
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use phasemat
  implicit none

  ! DIV without particles is von Mises plasticity, here with linear hardening.
  real(dp), parameter :: young = 2e5_dp, yield = 200, slope = 1000, dt = 1, temperature = 20
  real(dp), parameter :: props(*) = [real(dp) :: 1, 0, young, 0.3_dp, young, 0.3_dp, 0, 2, yield, slope]
  type(phasemat_material) :: material
  character(len=200) :: errmsg
  integer :: stat

  call refusals_of_a_material()
  call material%create('div_steel  ', props, stat)
  call check('create', stat == phasemat_ok)
  call queries()
  call one_point_on_strided_arrays()
  call a_turn()
  call a_batch_with_a_failure()
  call wrong_shapes()
  call material%free()
  call material%free()
  call check('a freed material', material%state_size() == 0)
  print '(a)', phasemat_version()

contains

  subroutine check(what, holds)
    character(*), intent(in) :: what
    logical, intent(in) :: holds
    if (.not. holds) error stop what
  end subroutine

  subroutine check_refused(text)
    character(*), intent(in) :: text
    call check(text//' / '//trim(errmsg), stat == phasemat_refused .and. index(errmsg, text) > 0)
  end subroutine

  elemental logical function near(found, expected)
    real(dp), intent(in) :: found, expected
    near = abs(found - expected) <= 1e-8_dp * abs(expected)
  end function

  elemental real(dp) function tension(strain)
    real(dp), intent(in) :: strain
    tension = (yield + slope * strain) / (1 + slope / young)
  end function

  subroutine refusals_of_a_material()
    real(dp) :: stress(1), state(0)
    call material%create('DIV', props(:9), stat, errmsg)
    call check_refused('material DIV: PROPS(10), matrix.hardening.slope')
    stress = 0
    call material%update(phasemat_uniaxial, [0.01_dp], dt, temperature, stress, state, stat, errmsg=errmsg)
    call check_refused('the material is null')
  end subroutine

  subroutine queries()
    call check('traits', material%is_symmetric() .and. .not. material%is_rate_dependent())
    call check('the first name', material%state_name(1) == 'MATRIX_PEEQ')
    call check('the last name', len(material%state_name(material%state_size())) > 0)
    call check('no name after the last', len(material%state_name(material%state_size() + 1)) == 0)
    call check('no name before the first', len(material%state_name(0)) == 0)
  end subroutine

  subroutine one_point_on_strided_arrays()
    real(dp) :: stress(1), tangent(1, 1), energies(3), states(2, material%state_size())
    stress = 0
    states = 0
    energies = 0
    call material%update(phasemat_uniaxial, [0.01_dp], dt, temperature, stress, states(2, :), stat, &
                         tangent=tangent, energies=energies)
    call check('stress', stat == phasemat_ok .and. near(stress(1), tension(0.01_dp)))
    call check('tangent', near(tangent(1, 1), 1 / (1 / young + 1 / slope)))
    call check('state', near(states(2, 1), 0.01_dp - stress(1) / young) .and. all(near(states(1, :), 0.0_dp)))
    call check('energies', near(energies(1), stress(1)**2 / (2 * young)) .and. energies(2) > 0)
  end subroutine

  ! A turn about the axis (1, 1, 1) takes the axis 1 to 2; its transpose would take it to 3.
  subroutine a_turn()
    real(dp), parameter :: turn(3, 3) = reshape([0, 1, 0, 0, 0, 1, 1, 0, 0], [3, 3])
    real(dp) :: dstrain(6), stress(6), state(material%state_size()), before
    integer :: ep11, i

    ep11 = findloc([(material%state_name(i) == 'MATRIX_EP11', i=1, size(state))], .true., 1)
    stress = 0
    state = 0
    dstrain = [0.01_dp, -0.005_dp, -0.005_dp, 0.0_dp, 0.0_dp, 0.0_dp]
    call material%update(phasemat_solid, dstrain, dt, temperature, stress, state, stat)
    before = state(ep11)
    stress(1:3) = stress([3, 1, 2])
    call material%update(phasemat_solid, 0 * dstrain, dt, temperature, stress, state, stat, rotation=turn)
    call check('rotation', before > 0.005_dp .and. near(state(ep11 + 1), before))
  end subroutine

  subroutine a_batch_with_a_failure()
    real(dp) :: dstrain(1, 3), stress(1, 3), state(material%state_size(), 3), temperatures(3)
    integer :: statuses(3)
    dstrain(1, :) = [0.01_dp, 0.02_dp, 0.03_dp]
    temperatures = [temperature, ieee_value(dt, ieee_quiet_nan), temperature]
    stress = 0
    state = 0
    call material%update(phasemat_uniaxial, dstrain, dt, temperature, stress, state, stat, &
                         errmsg=errmsg, temperatures=temperatures, statuses=statuses)
    call check('statuses', stat == phasemat_cut .and. all(statuses == [phasemat_ok, phasemat_cut, phasemat_ok]))
    call check('stresses', all(near(stress(1, :), tension(dstrain(1, :)) * [1, 0, 1])))
    call check(trim(errmsg), index(errmsg, 'material div_steel, point 1 (from 0): the increment') == 1)
  end subroutine

  subroutine wrong_shapes()
    real(dp) :: dstrain(6, 2), stress(6, 2), state(material%state_size(), 2), tangent(6, 6, 1)
    integer :: statuses(2)
    dstrain = 0.01_dp
    stress = 0
    state = 0
    call material%update(phasemat_solid, dstrain, dt, temperature, stress, state, stat, &
                         tangent=tangent, errmsg=errmsg, statuses=statuses)
    call check_refused('tangent has the shape (6, 6, 1), but must have (6, 6, 2)')
    call check('statuses of a refusal', all(statuses == phasemat_refused))
    call material%update(phasemat_solid, dstrain, dt, temperature, stress, state(:5, :), stat, errmsg=errmsg)
    call check_refused('state has the shape (5, 2)')
    call material%update(phasemat_plane_stress, dstrain(:, 1), dt, temperature, stress(:, 1), state(:, 1), &
                         stat, errmsg=errmsg)
    call check_refused('dstrain has the shape (6), but must have (3)')
    call material%update(6, dstrain, dt, temperature, stress, state, stat, errmsg=errmsg)
    call check_refused('layout = 6 is unknown')
    call check('a refusal changes nothing', all(near(stress, 0.0_dp)))
  end subroutine

end program
